package io.whittle.placement.solver;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Picks indices by weight. */
final class Ranking {
  private Ranking() {}

  /** All indices, heaviest first; among equals the lowest first. */
  static int[] descending(double[] weights) {
    return IntStream.range(0, weights.length)
        .boxed()
        .sorted((one, other) -> Double.compare(weights[other], weights[one]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** The indices of the heaviest, in rising order. */
  static int[] heaviest(double[] weights, int count) {
    return Arrays.stream(descending(weights)).limit(count).sorted().toArray();
  }

  static int indexOfMax(double[] weights) {
    int best = 0;
    for (int index = 1; index < weights.length; index++) {
      best = weights[index] > weights[best] ? index : best;
    }
    return best;
  }

  /** The chosen indices and the heaviest of the others, {@code count} in all, in rising order. */
  static int[] fill(int[] chosen, double[] weights, int count) {
    double[] favoured = weights.clone();
    for (int index : chosen) {
      favoured[index] = Double.POSITIVE_INFINITY;
    }
    return heaviest(favoured, count);
  }
}
