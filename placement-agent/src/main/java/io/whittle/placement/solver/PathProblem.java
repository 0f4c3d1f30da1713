package io.whittle.placement.solver;

import java.util.Arrays;
import java.util.List;

/**
 * Which one version each node of a chain keeps. Node 0 is next to the origin.
 *
 * @param frequency by node, then by version
 * @param links each joins its node to the one above
 */
public record PathProblem(double[][] frequency, List<Link> links, Transcode transcode) {
  /** In place of a version: the node keeps nothing. */
  public static final int NOTHING = -1;

  public int nodes() {
    return frequency.length;
  }

  public int versions() {
    return frequency[0].length;
  }

  /** The cost when each node keeps the given version. */
  public double cost(int[] kept) {
    double[] prices = new double[versions()];
    double total = 0;
    for (int node = 0; node < nodes(); node++) {
      for (int version = 0; version < prices.length; version++) {
        prices[version] += links.get(node).cost(version);
        if (kept[node] != NOTHING) {
          prices[version] = Math.min(prices[version], transcode.cost(kept[node], version));
        }
        total += frequency[node][version] * prices[version];
      }
    }
    return total;
  }

  /** At each node, the version that its own clients ask for most. */
  public int[] mostRequested() {
    return Arrays.stream(frequency).mapToInt(Ranking::indexOfMax).toArray();
  }

  /** At every node, the one version that is asked for most along the whole chain. */
  public int[] sameVersion() {
    double[] totals = new double[versions()];
    for (double[] row : frequency) {
      Arrays.setAll(totals, version -> totals[version] + row[version]);
    }
    int[] kept = new int[nodes()];
    Arrays.fill(kept, Ranking.indexOfMax(totals));
    return kept;
  }

  /** For each node, all the links between it and the origin as one. */
  Link[] linksToOrigin() {
    Link[] sums = links.toArray(Link[]::new);
    for (int node = 1; node < sums.length; node++) {
      sums[node] = sums[node].plus(sums[node - 1]);
    }
    return sums;
  }
}
