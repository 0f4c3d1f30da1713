package io.whittle.proxy.time;

import com.github.benmanes.caffeine.cache.Ticker;
import java.time.InstantSource;
import java.util.concurrent.TimeUnit;

/** Lets what a cache remembers expire by the injected clock. */
public record ClockTicker(InstantSource clock) implements Ticker {
  @Override
  public long read() {
    return TimeUnit.MILLISECONDS.toNanos(clock.millis());
  }
}
