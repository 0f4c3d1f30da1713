package io.whittle.proxy.tls;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** TLS toward origins, whose chain and host name are always verified. */
public final class OriginTls {
  private final List<X509Certificate> extraRoots;
  private final Map<Boolean, SslContext> contexts = new ConcurrentHashMap<>();

  /** Trusts Java's own roots, and those in these PEM files. */
  public OriginTls(List<Path> trust) {
    extraRoots =
        trust.stream().flatMap(file -> Pem.certificates("tls.trust", file).stream()).toList();
  }

  /** Reads Java's roots now, which the first handshake would otherwise do on its event loop. */
  public void prepare() {
    context(true);
  }

  public SslHandler newHandler(ByteBufAllocator allocator, String host, int port, boolean http2) {
    String name = host.endsWith(".") ? host.substring(0, host.length() - 1) : host;
    SslHandler handler = context(http2).newHandler(allocator, name, port);
    // The deadline of the whole dial covers the handshake.
    handler.setHandshakeTimeoutMillis(0);
    return handler;
  }

  private SslContext context(boolean http2) {
    return contexts.computeIfAbsent(http2, offered -> Contexts.client(roots(), offered));
  }

  private List<X509Certificate> roots() {
    try {
      TrustManagerFactory defaults =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      defaults.init((KeyStore) null);
      X509TrustManager manager = (X509TrustManager) defaults.getTrustManagers()[0];
      return Stream.concat(Arrays.stream(manager.getAcceptedIssuers()), extraRoots.stream())
          .toList();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("cannot read Java's trusted roots", e);
    }
  }
}
