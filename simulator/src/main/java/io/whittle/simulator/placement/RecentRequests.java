package io.whittle.simulator.placement;

/** The paper's estimate of a rate: two, over the time since the request before the last. */
final class RecentRequests {
  private double last = Double.NaN;
  private double beforeLast = Double.NaN;

  void add(double time) {
    beforeLast = last;
    last = time;
  }

  /** With fewer than two requests, their number over the whole time since 0. */
  double rate(double now) {
    if (Double.isNaN(beforeLast)) {
      return Double.isNaN(last) ? 0 : 1 / now;
    }
    return 2 / (now - beforeLast);
  }
}
