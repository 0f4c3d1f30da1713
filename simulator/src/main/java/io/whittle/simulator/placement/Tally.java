package io.whittle.simulator.placement;

import io.whittle.placement.solver.PathProblem;
import io.whittle.placement.solver.Transcode;
import io.whittle.placement.solver.Tree;

/** Adds up where the requests for objects are served, and at what cost. */
final class Tally {
  private final PaperCosts costs;
  private final Transcode transcode;
  private double requests;
  private double bytes;
  private double delay;
  private double delayWithoutCaches;
  private double delayPerKilobyte;
  private double exactHits;
  private double hits;
  private double serverBytes;

  Tally(PaperCosts costs) {
    this.costs = costs;
    this.transcode = costs.transcode();
  }

  /**
   * Adds one object, or several that are held alike.
   *
   * @param held the version at each node, or {@link PathProblem#NOTHING}
   * @param popularity the objects' share of the requests
   * @param volume that share times their size
   */
  void add(Routes routes, int[] held, double popularity, double volume) {
    double[] direct = new double[held.length];
    double[] price = new double[held.length];
    int[] source = new int[held.length];
    for (int version = 0; version < PaperCosts.VERSIONS; version++) {
      for (int node : routes.tree().topDown()) {
        int parent = routes.tree().parent(node);
        double link = routes.links().get(node).cost(version);
        direct[node] = link + (parent == Tree.ORIGIN ? 0 : direct[parent]);
        price[node] = link + (parent == Tree.ORIGIN ? 0 : price[parent]);
        source[node] = parent == Tree.ORIGIN ? PathProblem.NOTHING : source[parent];
        if (held[node] != PathProblem.NOTHING
            && transcode.cost(held[node], version) < price[node]) {
          price[node] = transcode.cost(held[node], version);
          source[node] = held[node];
        }
        double rate = routes.rates()[node][version];
        countRequests(rate * popularity, version, source[node], price[node]);
        countVolume(rate * volume, version, source[node], price[node]);
        delayWithoutCaches += rate * volume * direct[node];
      }
    }
  }

  Measures measures() {
    return new Measures(
        1 - delay / delayWithoutCaches,
        delay / requests,
        delayPerKilobyte / requests,
        exactHits / requests,
        hits / requests,
        serverBytes / bytes);
  }

  private void countRequests(double rate, int version, int source, double price) {
    requests += rate;
    delayPerKilobyte += rate * price / (costs.meanKilobytes() * PaperCosts.share(version));
    exactHits += source == version ? rate : 0;
    hits += source == PathProblem.NOTHING ? 0 : rate;
  }

  private void countVolume(double volume, int version, int source, double price) {
    delay += volume * price;
    bytes += volume * PaperCosts.share(version);
    serverBytes += source == PathProblem.NOTHING ? volume * PaperCosts.share(version) : 0;
  }
}
