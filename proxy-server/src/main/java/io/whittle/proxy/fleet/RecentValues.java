package io.whittle.proxy.fleet;

import java.util.Arrays;

/** The latest measurements of one thing. Any thread may use it. */
final class RecentValues {
  private final double[] values = new double[64];
  private long count;

  synchronized void add(double value) {
    values[(int) (count++ % values.length)] = value;
  }

  /** The value that this share of them lie below, or zero while there is none. */
  synchronized double quantile(double share) {
    double[] sorted = Arrays.copyOf(values, (int) Math.min(count, values.length));
    Arrays.sort(sorted);
    return sorted.length == 0 ? 0 : sorted[(int) (share * sorted.length)];
  }
}
