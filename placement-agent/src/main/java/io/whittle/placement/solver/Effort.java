package io.whittle.placement.solver;

/**
 * A budget of elementary steps. Counting steps instead of time gives the same answer on every
 * machine.
 */
final class Effort {
  /** A few seconds of work. No solver goes far past it. */
  static final long LIMIT = 1_000_000_000L;

  private long left = LIMIT;

  void spend(long steps) {
    left -= steps;
  }

  boolean exhausted() {
    return left < 0;
  }
}
