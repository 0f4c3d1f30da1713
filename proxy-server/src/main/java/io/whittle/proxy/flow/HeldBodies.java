package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.whittle.cache.store.Blob;
import io.whittle.cache.store.Body;
import io.whittle.proxy.time.ClockTicker;
import java.time.Duration;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the versions that are being played open, so that their bytes outlast an eviction. It owns
 * one reference to each. They take at most a quarter as much disk again as the cache does.
 */
final class HeldBodies implements AutoCloseable {
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(30);
  private static final int MOST_BODIES = 1024;
  private static final long MOST_MEMORY_BYTES = 32 * 1024 * 1024;

  private record Key(String url, Blob blob) {}

  private final Cache<Key, Body> bodies;

  HeldBodies(Parts parts) {
    bodies =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .scheduler(Scheduler.systemScheduler())
            .ticker(new ClockTicker(parts.clock()))
            .expireAfterAccess(LONGEST_PAUSE)
            .maximumWeight(MOST_BODIES)
            .weigher(
                (Key key, Body body) ->
                    share(body, body.file() == null ? MOST_MEMORY_BYTES : mostDiskBytes(parts)))
            .removalListener((key, body, cause) -> requireNonNull(body).release())
            .build();
  }

  /** The body stays the caller's. */
  void hold(String url, Body body) {
    bodies.asMap().computeIfAbsent(new Key(url, body.blob()), absent -> body.retain());
  }

  /** A reference for the caller to release, or null. */
  @Nullable Body open(String url, Blob blob) {
    return bodies.asMap().computeIfPresent(new Key(url, blob), (key, body) -> body.retain());
  }

  void drop(Predicate<String> url) {
    bodies.asMap().keySet().removeIf(key -> url.test(key.url));
  }

  @Override
  public void close() {
    bodies.invalidateAll();
  }

  private static long mostDiskBytes(Parts parts) {
    return Math.max(1, parts.settings().get().cache().size().bytes() / 4);
  }

  private static int share(Body body, long ofBytes) {
    return (int) Math.min(MOST_BODIES + 1, 1 + body.blob().length() * MOST_BODIES / ofBytes);
  }
}
