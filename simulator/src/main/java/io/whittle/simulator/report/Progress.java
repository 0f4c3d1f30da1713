package io.whittle.simulator.report;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Locale;
import java.util.function.Consumer;

/** Says how far a long run has come. A run that ends within two seconds says nothing. */
public final class Progress {
  private static final Duration FIRST = Duration.ofSeconds(2);
  private static final Duration INTERVAL = Duration.ofSeconds(5);

  private final Consumer<String> lines;
  private final InstantSource clock;
  private final Instant start;
  private Instant next;

  public Progress(Consumer<String> lines, InstantSource clock) {
    this.lines = lines;
    this.clock = clock;
    this.start = clock.instant();
    this.next = start.plus(FIRST);
  }

  public static Progress silent() {
    return new Progress(line -> {}, InstantSource.system());
  }

  /**
   * Reads the clock, so call it every few thousand steps and not on each.
   *
   * @param done the share of the whole run that is finished, from 0 to 1
   */
  public void update(String activity, double done) {
    Instant now = clock.instant();
    if (now.isBefore(next)) {
      return;
    }
    next = now.plus(INTERVAL);
    String line = String.format(Locale.ROOT, "%3.0f%%  %s", Math.floor(done * 100), activity);
    double seconds = (double) Duration.between(start, now).toMillis() / 1000;
    long left = Math.round(seconds * (1 - done) / done);
    lines.accept(done > 0 ? line + ", about " + left + " s left" : line);
  }
}
