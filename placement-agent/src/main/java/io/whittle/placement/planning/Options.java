package io.whittle.placement.planning;

import java.util.Arrays;

/**
 * The sets of one resource's versions that are worth their size: each is larger than the one
 * before, and saves more. The first is the empty set.
 *
 * @param sets a bit for each version
 */
record Options(int[] sets, long[] bytes, double[] savings) {
  private static final int SET_BITS = 8;

  /** Picks them from the size and the saving of every set, both indexed by the set's bits. */
  static Options best(long[] bytesBySet, double[] savingBySet) {
    long[] bySize = new long[bytesBySet.length];
    int candidates = 0;
    for (int set = 1; set < bytesBySet.length; set++) {
      // A set that saves no more than it does without its first version need not be sorted.
      if (savingBySet[set] > savingBySet[set & (set - 1)]) {
        bySize[candidates++] = bytesBySet[set] << SET_BITS | set;
      }
    }
    Arrays.sort(bySize, 0, candidates);
    int[] sets = new int[bySize.length];
    int count = 1;
    for (int index = 0; index < candidates; index++) {
      int set = (int) (bySize[index] & ((1 << SET_BITS) - 1));
      if (savingBySet[set] > savingBySet[sets[count - 1]]) {
        sets[count++] = set;
      }
    }
    Options options = new Options(Arrays.copyOf(sets, count), new long[count], new double[count]);
    for (int option = 0; option < count; option++) {
      options.bytes[option] = bytesBySet[sets[option]];
      options.savings[option] = savingBySet[sets[option]];
    }
    return options;
  }

  int size() {
    return sets.length;
  }

  /** The larger option that saves most for each further byte, or -1 when there is none. */
  int steepestFrom(int option) {
    int steepest = -1;
    for (int larger = option + 1; larger < size(); larger++) {
      if (steepest < 0 || slope(option, larger) > slope(option, steepest)) {
        steepest = larger;
      }
    }
    return steepest;
  }

  double slope(int from, int to) {
    return (savings[to] - savings[from]) / (bytes[to] - bytes[from]);
  }
}
