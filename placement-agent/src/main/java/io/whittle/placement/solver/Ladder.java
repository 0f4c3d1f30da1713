package io.whittle.placement.solver;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Which versions to keep when the link and each step of transcoding have one cost.
 *
 * <p>The kept versions cut the ladder into runs, each served from its first version. With {@code
 * run(p, q)} the cost of versions p to q - 1, {@code best(k, q) = min over p < q of best(k - 1, p)
 * + run(p, q)}. The best p never falls as q grows, so each k takes O(m log m) by divide and
 * conquer. The last k needs only q = m, which makes one kept version O(m).
 */
final class Ladder {
  private static final long MAX_TABLE = 20_000_000;

  private final int versions;
  private final double link;
  private final double step;

  /** How many versions, from a kept one down, are no dearer to make than to fetch. */
  private final int reach;

  private final double[] frequencyBefore;
  private final double[] momentBefore;

  Ladder(double[] frequency, double link, double step) {
    this.versions = frequency.length;
    this.link = link;
    this.step = step;
    this.reach = step == 0 ? versions : (int) Math.min(versions, Math.floor(link / step) + 1);
    frequencyBefore = new double[versions + 1];
    momentBefore = new double[versions + 1];
    for (int version = 0; version < versions; version++) {
      frequencyBefore[version + 1] = frequencyBefore[version] + frequency[version];
      momentBefore[version + 1] = momentBefore[version] + frequency[version] * version;
    }
  }

  boolean canSolve(int keep) {
    return (long) keep * versions <= MAX_TABLE;
  }

  /** The cheapest choice of exactly {@code keep} versions, in rising order. */
  int[] best(int keep) {
    double[] before = new double[versions + 1];
    Arrays.setAll(before, end -> run(-1, end));
    int[][] starts = new int[keep][];
    for (int count = 1; count <= keep; count++) {
      Row row = new Row(before, new double[versions + 1], new int[versions + 1]);
      fill(row, count == keep ? versions : count, versions, count - 1, versions - 1);
      starts[count - 1] = row.start();
      before = row.cost();
    }
    int[] kept = new int[keep];
    for (int index = keep - 1, end = versions; index >= 0; index--) {
      end = starts[index][end];
      kept[index] = end;
    }
    return kept;
  }

  /** A good choice in O(m log m): from all versions, drops the least missed until few are left. */
  int[] thinned(int keep) {
    TreeSet<Integer> kept = new TreeSet<>();
    IntStream.rangeClosed(-1, versions).forEach(kept::add);
    PriorityQueue<Loss> losses = new PriorityQueue<>(Comparator.comparingDouble(Loss::amount));
    IntStream.range(0, versions).forEach(version -> losses.add(lossOf(version, kept)));
    while (losses.size() > keep) {
      // A loss only grows as neighbours go, so one that is still as queued is the least.
      Loss queued = losses.remove();
      Loss current = lossOf(queued.version(), kept);
      if (current.amount() <= queued.amount()) {
        kept.remove(queued.version());
      } else {
        losses.add(current);
      }
    }
    return losses.stream().mapToInt(Loss::version).sorted().toArray();
  }

  private Loss lossOf(int version, NavigableSet<Integer> kept) {
    int above = requireNonNull(kept.lower(version));
    int below = requireNonNull(kept.higher(version));
    return new Loss(version, run(above, below) - run(above, version) - run(version, below));
  }

  private void fill(Row row, int firstEnd, int lastEnd, int firstStart, int lastStart) {
    if (firstEnd > lastEnd) {
      return;
    }
    int end = (firstEnd + lastEnd) >>> 1;
    double least = Double.POSITIVE_INFINITY;
    int bestStart = firstStart;
    for (int start = firstStart; start <= Math.min(lastStart, end - 1); start++) {
      double cost = row.before()[start] + run(start, end);
      if (cost < least) {
        least = cost;
        bestStart = start;
      }
    }
    row.cost()[end] = least;
    row.start()[end] = bestStart;
    fill(row, firstEnd, end - 1, firstStart, bestStart);
    fill(row, end + 1, lastEnd, bestStart, lastStart);
  }

  /** The cost of the versions from {@code kept} to before {@code end}; -1 stands for none kept. */
  private double run(int kept, int end) {
    if (kept < 0) {
      return link * frequencyBefore[end];
    }
    int far = Math.min(end, kept + reach);
    double near = frequencyBefore[far] - frequencyBefore[kept];
    double steps = momentBefore[far] - momentBefore[kept] - kept * near;
    return step * steps + link * (frequencyBefore[end] - frequencyBefore[far]);
  }

  private record Row(double[] before, double[] cost, int[] start) {}

  private record Loss(int version, double amount) {}
}
