package io.whittle.simulator.placement;

import io.whittle.placement.solver.PathProblem;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Fills the caches along a route with the copies that a scheme has chosen, in order of saving for
 * each byte. All schemes fill alike, so they differ only in their choice of versions.
 */
final class Admission {
  private record Copy(int object, int node, double worth) {}

  private final List<PathProblem> problems;
  private final int[][] chosen;
  private final double[] sizes;
  private final int[][] held;

  Admission(List<PathProblem> problems, int[][] chosen, double[] sizes) {
    this.problems = problems;
    this.chosen = chosen;
    this.sizes = sizes;
    this.held = new int[chosen.length][chosen[0].length];
  }

  /** What is held, by object and then by node, when each cache takes {@code capacity}. */
  int[][] fill(double capacity) {
    double[] room = new double[held[0].length];
    Arrays.fill(room, capacity);
    PriorityQueue<Copy> copies = new PriorityQueue<>(Comparator.comparingDouble(c -> -c.worth()));
    for (int object = 0; object < held.length; object++) {
      Arrays.fill(held[object], PathProblem.NOTHING);
      for (int node = 0; node < room.length; node++) {
        copies.add(valued(object, node));
      }
    }
    while (!copies.isEmpty()) {
      Copy copy = copies.remove();
      int version = chosen[copy.object()][copy.node()];
      double size = sizes[copy.object()] * PaperCosts.share(version);
      if (size <= room[copy.node()]) {
        // Other copies of the object can only have lowered its worth since it was queued.
        Copy current = valued(copy.object(), copy.node());
        if (current.worth() < copy.worth()) {
          copies.add(current);
        } else {
          held[copy.object()][copy.node()] = version;
          room[copy.node()] -= size;
        }
      }
    }
    return held;
  }

  /** An object's size scales its saving and its bytes alike, and so drops out. */
  private Copy valued(int object, int node) {
    int[] with = held[object].clone();
    with[node] = chosen[object][node];
    double saving = problems.get(object).cost(held[object]) - problems.get(object).cost(with);
    return new Copy(object, node, saving / PaperCosts.share(with[node]));
  }
}
