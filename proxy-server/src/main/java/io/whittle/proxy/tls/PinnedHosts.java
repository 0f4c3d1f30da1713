package io.whittle.proxy.tls;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.whittle.proxy.time.ClockTicker;
import java.net.InetAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.ConcurrentMap;

/**
 * Remembers which clients will not accept Whittle's certificate for which hosts.
 *
 * <p>Some say so with a TLS alert. Others, such as apps that check a pin after the handshake, just
 * hang up; but so does a browser that changed its mind, so that counts only when it is repeated.
 */
public final class PinnedHosts {
  private static final Duration MEMORY = Duration.ofHours(1);
  private static final int STRIKES = 2;
  private static final int MAX_PAIRS = 100_000;

  private final ConcurrentMap<Pair, Integer> strikes;

  private record Pair(InetAddress client, String host) {}

  public PinnedHosts(InstantSource clock) {
    strikes =
        Caffeine.newBuilder()
            .ticker(new ClockTicker(clock))
            .expireAfterWrite(MEMORY)
            .maximumSize(MAX_PAIRS)
            .<Pair, Integer>build()
            .asMap();
  }

  public boolean isPinned(InetAddress client, String host) {
    return strikes.getOrDefault(new Pair(client, host), 0) >= STRIKES;
  }

  public void rejected(InetAddress client, String host) {
    strikes.put(new Pair(client, host), STRIKES);
  }

  public void hungUp(InetAddress client, String host) {
    strikes.merge(new Pair(client, host), 1, Integer::sum);
  }

  /** Forgives a hang-up, but not a rejection, which may have been another app's. */
  public void accepted(InetAddress client, String host) {
    strikes.remove(new Pair(client, host), 1);
  }
}
