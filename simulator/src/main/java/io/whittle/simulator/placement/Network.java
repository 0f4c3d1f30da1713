package io.whittle.simulator.placement;

import io.whittle.placement.solver.Tree;
import java.util.Arrays;
import java.util.Random;

/**
 * A random tree of backbone nodes, with metropolitan networks of ten nodes hanging from it. Each
 * node has its own rate of requests and its own mix of devices.
 */
final class Network {
  static final int NODES = 400;

  private static final int BACKBONE = 200;
  private static final int METROPOLIS = 10;

  private final int[] above = new int[NODES];
  private final double[] delays = new double[NODES];
  private final double[][] rates = new double[NODES][];
  private final PaperCosts costs;

  Network(PaperCosts costs, Random random) {
    this.costs = costs;
    for (int node = 0; node < NODES; node++) {
      int inMetropolis = node < BACKBONE ? 0 : node % METROPOLIS;
      if (inMetropolis > 0) {
        above[node] = node - 1 - random.nextInt(inMetropolis);
      } else {
        above[node] = node == 0 ? Tree.ORIGIN : random.nextInt(Math.min(node, BACKBONE));
      }
      double mean = node < BACKBONE ? costs.backboneDelay() : costs.metropolitanDelay();
      delays[node] = mean * random.nextExponential();
      double[] mix = random.doubles(PaperCosts.VERSIONS).toArray();
      double scale = random.nextDouble(1, 9) / Arrays.stream(mix).sum();
      rates[node] = Arrays.stream(mix).map(share -> share * scale).toArray();
    }
  }

  /** Servers and the ends of sampled routes are metropolitan nodes. */
  static int metropolitanNode(Random random) {
    return random.nextInt(BACKBONE, NODES);
  }

  /** Turns the tree so that it hangs from the server's node. */
  Routes toward(int server) {
    int[] parents = above.clone();
    double[] upward = delays.clone();
    parents[server] = Tree.ORIGIN;
    upward[server] = costs.metropolitanDelay();
    for (int node = server; above[node] != Tree.ORIGIN; node = above[node]) {
      parents[above[node]] = node;
      upward[above[node]] = delays[node];
    }
    return new Routes(
        new Tree(parents), Arrays.stream(upward).mapToObj(PaperCosts::link).toList(), rates);
  }
}
