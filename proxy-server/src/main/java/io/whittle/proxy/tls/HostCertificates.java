package io.whittle.proxy.tls;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.netty.handler.ssl.SslContext;
import java.security.KeyPair;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * The TLS contexts of intercepted hosts, made off the event loops on first use and replaced long
 * before they expire. All share one key, which never leaves memory.
 */
public final class HostCertificates {
  private static final int MAX_HOSTS = 2000;

  private final CertificateAuthority authority;
  private final KeyPair hostKey = CertificateAuthority.newKeyPair();
  private final AsyncLoadingCache<String, SslContext> contexts;

  public HostCertificates(CertificateAuthority authority, InstantSource clock) {
    this.authority = authority;
    this.contexts =
        Caffeine.newBuilder()
            .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
            .expireAfterWrite(CertificateAuthority.HOST_LIFE.dividedBy(4))
            .maximumSize(MAX_HOSTS)
            .buildAsync(this::make);
  }

  public CompletableFuture<SslContext> contextFor(String host) {
    return contexts.get(host.endsWith(".") ? host.substring(0, host.length() - 1) : host);
  }

  /** Devices check the dates against their own clocks, so these come from the real one. */
  private SslContext make(String host) {
    return Contexts.server(
        hostKey.getPrivate(),
        List.of(
            authority.issue(host, hostKey.getPublic(), Instant.now()), authority.certificate()));
  }
}
