package io.whittle.simulator.workload;

/** Stands in for fetch times where none were measured. */
public record Link(double latencyMillis, double megabitsPerSecond) {
  public Link {
    if (!(latencyMillis >= 0 && latencyMillis <= 1e9 && megabitsPerSecond >= 1e-6)) {
      throw new IllegalArgumentException(
          "the link needs a latency of 0 ms or more, and a speed above 0 Mbit/s");
    }
  }

  public double fetchMillis(long bytes) {
    return latencyMillis + (double) bytes * 8 / (megabitsPerSecond * 1000);
  }
}
