package io.whittle.placement.solver;

/** Which {@code keep} versions one node keeps. */
public record VersionsProblem(double[] frequency, Link link, Transcode transcode, int keep) {
  public VersionsProblem {
    keep = Math.min(keep, frequency.length);
  }

  /** The cost of keeping these versions, given in rising order. */
  public double cost(int[] kept) {
    double total = 0;
    int richer = 0;
    for (int version = 0; version < frequency.length; version++) {
      while (richer < kept.length && kept[richer] <= version) {
        richer++;
      }
      // On a linear ladder only the nearest richer version matters.
      boolean linear = transcode instanceof Transcode.Linear;
      double price = link.cost(version);
      int end = linear ? richer : kept.length;
      for (int index = linear ? Math.max(0, richer - 1) : 0; index < end; index++) {
        price = Math.min(price, transcode.cost(kept[index], version));
      }
      total += frequency[version] * price;
    }
    return total;
  }

  /** The versions that are asked for most. */
  public int[] mostRequested() {
    return Ranking.heaviest(frequency, keep);
  }
}
