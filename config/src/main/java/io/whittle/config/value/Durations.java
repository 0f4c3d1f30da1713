package io.whittle.config.value;

import java.time.Duration;
import java.util.List;

/** Durations as people write them: {@code 500ms}, {@code 10 s}, {@code 2 minutes}, {@code 3h}. */
public final class Durations {
  private record Unit(String symbol, long millis, String spellings) {}

  private static final List<Unit> UNITS =
      List.of(
          new Unit("d", 86_400_000, "d|days?"),
          new Unit("h", 3_600_000, "h|hrs?|hours?"),
          new Unit("m", 60_000, "m|mins?|minutes?"),
          new Unit("s", 1000, "|s|secs?|seconds?"),
          new Unit("ms", 1, "ms|millis|milliseconds?"));

  private Durations() {}

  public static Duration parse(String text) {
    Quantity quantity = Quantity.parse(text, "500ms, 10s or 3h");
    for (Unit unit : UNITS) {
      if (quantity.unit().matches(unit.spellings)) {
        return Duration.ofMillis(quantity.times(unit.millis));
      }
    }
    throw new IllegalArgumentException(
        "\"" + text + "\" has an unknown unit; use one of ms, s, m, h, d");
  }

  /** In the largest unit that gives a whole number. */
  public static String format(Duration duration) {
    long millis = duration.toMillis();
    return UNITS.stream()
        .filter(unit -> millis != 0 && millis % unit.millis == 0)
        .findFirst()
        .map(unit -> millis / unit.millis + unit.symbol)
        .orElse("0s");
  }
}
