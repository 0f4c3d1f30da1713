package io.whittle.proxy.cli;

import io.whittle.simulator.report.Figures;
import java.util.List;
import java.util.function.Function;

/** Checks the options that the two placement experiments share. */
final class ExperimentOptions {
  private static final double MOST_SKEW = 4;

  private ExperimentOptions() {}

  static double percent(String size) {
    if (size.strip().matches("\\d{0,3}\\.?\\d{1,6} ?%")) {
      return within("--size", Double.parseDouble(size.replace("%", "")), 0, 100);
    }
    throw CommandFailure.badInput("--size must be a percentage such as 4%, not \"" + size + "\"");
  }

  static double skew(double skew) {
    return within("--skew", skew, 0, MOST_SKEW);
  }

  static <N extends Number> N within(String option, N value, double least, double most) {
    if (value.doubleValue() >= least && value.doubleValue() <= most) {
      return value;
    }
    throw CommandFailure.badInput(
        "%s must be from %s to %s, not %s"
            .formatted(option, Figures.brief(least), Figures.brief(most), value));
  }

  static <T, R> List<R> each(String option, List<T> values, Function<T, R> check) {
    if (values.isEmpty()) {
      throw CommandFailure.badInput(option + " needs at least one value");
    }
    return values.stream().map(check).distinct().toList();
  }
}
