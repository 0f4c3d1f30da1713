package io.whittle.proxy.tls;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.netty.handler.ssl.SslContext;
import io.whittle.proxy.time.ClockTicker;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The TLS contexts of intercepted hosts, made off the event loops on first use and replaced long
 * before they expire. All share one key, which never leaves memory.
 */
public final class HostCertificates {
  private static final int MAX_HOSTS = 2000;

  private final CertificateAuthority authority;
  private final KeyPair hostKey = CertificateAuthority.newKeyPair();
  private final AsyncLoadingCache<Offer, SslContext> contexts;

  private record Offer(String host, boolean http2) {}

  public HostCertificates(CertificateAuthority authority, InstantSource clock) {
    this.authority = authority;
    this.contexts =
        Caffeine.newBuilder()
            .ticker(new ClockTicker(clock))
            .expireAfterWrite(CertificateAuthority.HOST_LIFE.dividedBy(4))
            .maximumSize(MAX_HOSTS)
            .buildAsync(this::make);
  }

  public CompletableFuture<SslContext> contextFor(String host, boolean http2) {
    String name = host.endsWith(".") ? host.substring(0, host.length() - 1) : host;
    return contexts.get(new Offer(name, http2));
  }

  /** Devices check the dates against their own clocks, so these come from the real one. */
  private SslContext make(Offer offer) {
    X509Certificate leaf = authority.issue(offer.host(), hostKey.getPublic(), Instant.now());
    return Contexts.server(
        hostKey.getPrivate(), List.of(leaf, authority.certificate()), offer.http2());
  }
}
