package io.whittle.proxy.tls;

import io.netty.handler.codec.http2.Http2SecurityUtil;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolConfig.Protocol;
import io.netty.handler.ssl.ApplicationProtocolConfig.SelectedListenerFailureBehavior;
import io.netty.handler.ssl.ApplicationProtocolConfig.SelectorFailureBehavior;
import io.netty.handler.ssl.OpenSsl;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.handler.ssl.SupportedCipherSuiteFilter;
import io.whittle.config.ListenerTls;
import java.io.UncheckedIOException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLException;

/** Builds TLS contexts, on BoringSSL where its native library loads and on the JDK elsewhere. */
public final class Contexts {
  private Contexts() {}

  /** For a listener. {@code setting} is where in the config file the two files are named. */
  public static SslContext server(String setting, ListenerTls files) {
    List<X509Certificate> chain = Pem.certificates(setting + ".certificate", files.certificate());
    return server(Pem.key(setting + ".key", files.key(), chain.get(0)), chain, true);
  }

  static SslContext server(PrivateKey key, List<X509Certificate> chain, boolean http2) {
    SslContextBuilder builder =
        SslContextBuilder.forServer(key, chain)
            .ciphers(Http2SecurityUtil.CIPHERS, SupportedCipherSuiteFilter.INSTANCE);
    return build(builder, http2);
  }

  static SslContext client(List<X509Certificate> roots, boolean http2) {
    SslContextBuilder builder =
        SslContextBuilder.forClient().trustManager(roots).endpointIdentificationAlgorithm("HTTPS");
    return build(builder, http2);
  }

  /** Native contexts of this provider are freed by the garbage collector. */
  private static SslContext build(SslContextBuilder builder, boolean http2) {
    try {
      return builder
          .sslProvider(OpenSsl.isAvailable() ? SslProvider.OPENSSL : SslProvider.JDK)
          .protocols("TLSv1.3", "TLSv1.2")
          .applicationProtocolConfig(
              new ApplicationProtocolConfig(
                  Protocol.ALPN,
                  SelectorFailureBehavior.NO_ADVERTISE,
                  SelectedListenerFailureBehavior.ACCEPT,
                  http2 ? List.of("h2", "http/1.1") : List.of("http/1.1")))
          .build();
    } catch (SSLException e) {
      throw new UncheckedIOException(e);
    }
  }
}
