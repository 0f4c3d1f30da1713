package io.whittle.placement.solver;

import java.util.Arrays;
import java.util.List;

/**
 * Which nodes of a tree get a proxy.
 *
 * @param links each joins its node to its parent
 */
public record ProxiesProblem(Tree tree, List<Link> links, List<Item> objects, Budget budget) {
  /**
   * One object.
   *
   * @param held the version that a proxy holds: one for all nodes, or one for each
   * @param frequency by node, then by version
   */
  public record Item(int[] held, Transcode transcode, double[][] frequency) {
    public int heldAt(int node) {
      return held[held.length == 1 ? 0 : node];
    }

    int versions() {
      return frequency[0].length;
    }
  }

  /** What limits the number of proxies. */
  public sealed interface Budget {}

  /** So many proxies. */
  public record Count(int proxies) implements Budget {}

  /** Any number of proxies, each of which adds this to the cost. */
  public record Price(double each) implements Budget {}

  /** The cost of the requests with proxies at these sites, plus the proxies' price. */
  public double cost(int[] sites) {
    boolean[] chosen = new boolean[tree.size()];
    Arrays.stream(sites).forEach(site -> chosen[site] = true);
    int[] order = tree.topDown();
    double[] prices = new double[tree.size()];
    double total = price() * sites.length;
    for (Item object : objects) {
      for (int version = 0; version < object.versions(); version++) {
        for (int node : order) {
          int parent = tree.parent(node);
          double price = links.get(node).cost(version);
          price += parent == Tree.ORIGIN ? 0 : prices[parent];
          if (chosen[node]) {
            price = Math.min(price, object.transcode().cost(object.heldAt(node), version));
          }
          prices[node] = price;
          total += object.frequency()[node][version] * price;
        }
      }
    }
    return total;
  }

  /** The nodes whose own clients send the most requests. */
  public int[] busiest(int count) {
    return Ranking.heaviest(requestsByNode(), count);
  }

  /** The price of one proxy, which is zero when their count is given. */
  public double price() {
    return budget instanceof Price price ? price.each() : 0;
  }

  int mostProxies() {
    return budget instanceof Count count ? Math.min(count.proxies(), tree.size()) : tree.size();
  }

  double[] requestsByNode() {
    double[] requests = new double[tree.size()];
    for (Item object : objects) {
      for (int node = 0; node < requests.length; node++) {
        for (double frequency : object.frequency()[node]) {
          requests[node] += frequency;
        }
      }
    }
    return requests;
  }
}
