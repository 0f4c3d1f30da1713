package io.whittle.placement.solver;

/** What it costs to make one version from another. */
public sealed interface Transcode {
  double CANNOT = Double.POSITIVE_INFINITY;

  /** Zero when the two are the same, and {@link #CANNOT} when there is no way. */
  double cost(int from, int to);

  /** Each step down the ladder costs the same, and there is no way up. */
  record Linear(double step) implements Transcode {
    @Override
    public double cost(int from, int to) {
      return to < from ? CANNOT : (to - from) * step;
    }
  }

  /** A cost of its own for each pair. */
  record Matrix(double[][] costs) implements Transcode {
    @Override
    public double cost(int from, int to) {
      return costs[from][to];
    }
  }
}
