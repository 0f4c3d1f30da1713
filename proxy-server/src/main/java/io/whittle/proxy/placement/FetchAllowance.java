package io.whittle.proxy.placement;

import io.whittle.proxy.observe.Metrics;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;

/** What pre-seeding has fetched within the last hour. Only the pre-seeder's thread uses it. */
final class FetchAllowance {
  private record Charge(Instant expires, long bytes) {}

  private final Deque<Charge> charges = new ArrayDeque<>();
  private final LongSupplier hourlyBytes;
  private final InstantSource clock;
  private final LongAdder total;
  private long spent;

  FetchAllowance(LongSupplier hourlyBytes, InstantSource clock, Metrics metrics) {
    this.hourlyBytes = hourlyBytes;
    this.clock = clock;
    this.total = metrics.counter("preseed_fetched_bytes", "Bytes fetched in order to pre-seed.");
  }

  boolean covers(long bytes) {
    Instant now = clock.instant();
    while (!charges.isEmpty() && !charges.getFirst().expires().isAfter(now)) {
      spent -= charges.removeFirst().bytes();
    }
    return spent + bytes <= hourlyBytes.getAsLong();
  }

  void charge(long bytes) {
    charges.add(new Charge(clock.instant().plus(Duration.ofHours(1)), bytes));
    spent += bytes;
    total.add(bytes);
  }
}
