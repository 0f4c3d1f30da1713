package io.whittle.placement.solver;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** Nodes under the origin. Several of them may hang from the origin itself. */
public final class Tree {
  /** The parent of a node that has no other node above it. */
  public static final int ORIGIN = -1;

  private final int[] parents;
  private final int[] depths;
  private final int[] sizes;
  private final int[] positions;
  private final int[] topDown;

  /** Shifted by one, so that the origin comes first. */
  private final List<List<Integer>> children = new ArrayList<>();

  /**
   * Takes the parent of each node.
   *
   * @throws IllegalArgumentException if the parents of some node never lead to the origin
   */
  public Tree(int[] parents) {
    this.parents = parents.clone();
    depths = new int[parents.length];
    sizes = new int[parents.length];
    positions = new int[parents.length];
    topDown = new int[parents.length];
    IntStream.rangeClosed(0, parents.length).forEach(node -> children.add(new ArrayList<>()));
    for (int node = 0; node < parents.length; node++) {
      children.get(parents[node] + 1).add(node);
    }
    walk();
    for (int position = parents.length - 1; position >= 0; position--) {
      int node = topDown[position];
      if (parents[node] != ORIGIN) {
        sizes[parents[node]] += sizes[node];
      }
    }
  }

  private void walk() {
    Deque<Integer> waiting = new ArrayDeque<>(children(ORIGIN));
    for (int position = 0; !waiting.isEmpty(); position++) {
      int node = waiting.pop();
      topDown[position] = node;
      positions[node] = position;
      sizes[node] = 1;
      depths[node] = parents[node] == ORIGIN ? 1 : depths[parents[node]] + 1;
      children(node).forEach(waiting::push);
    }
    for (int node = 0; node < parents.length; node++) {
      if (depths[node] == 0) {
        throw new IllegalArgumentException(
            "the parents of node " + node + " form a cycle and never reach the origin");
      }
    }
  }

  public int size() {
    return parents.length;
  }

  public int parent(int node) {
    return parents[node];
  }

  /** Every node, each after its parent. */
  public int[] topDown() {
    return topDown.clone();
  }

  /** The nodes right below a node, or right below the {@link #ORIGIN}. */
  public List<Integer> children(int node) {
    return Collections.unmodifiableList(children.get(node + 1));
  }

  /** A node and all that lie below it. */
  public int[] subtree(int node) {
    return Arrays.copyOfRange(topDown, positions[node], positions[node] + sizes[node]);
  }

  /** How many links lie between the node and the origin. */
  public int depth(int node) {
    return depths[node];
  }

  int subtreeSize(int node) {
    return sizes[node];
  }
}
