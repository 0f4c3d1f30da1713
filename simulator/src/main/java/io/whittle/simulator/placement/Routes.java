package io.whittle.simulator.placement;

import io.whittle.placement.solver.Link;
import io.whittle.placement.solver.Tree;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The ways from clients to one server.
 *
 * @param rates requests a second for all the server's objects, by node and then by version
 */
record Routes(Tree tree, List<Link> links, double[][] rates) {
  /** The chain from the server down to one node. */
  Routes to(int client) {
    int[] chain = new int[tree.depth(client)];
    for (int node = client; node != Tree.ORIGIN; node = tree.parent(node)) {
      chain[tree.depth(node) - 1] = node;
    }
    return new Routes(
        new Tree(IntStream.range(Tree.ORIGIN, chain.length - 1).toArray()),
        Arrays.stream(chain).mapToObj(links::get).toList(),
        Arrays.stream(chain).mapToObj(node -> rates[node]).toArray(double[][]::new));
  }
}
