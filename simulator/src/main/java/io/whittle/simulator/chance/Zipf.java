package io.whittle.simulator.chance;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Ranks from 0, where rank r is drawn in proportion to 1 / (r + 1)^skew. A draw takes constant
 * time, by Walker's alias method.
 */
public final class Zipf {
  private final double skew;
  private final double totalWeight;
  private final double[] keep;
  private final int[] alias;

  public Zipf(int ranks, double skew) {
    if (ranks < 1 || !(skew >= 0) || Double.isInfinite(skew)) {
      throw new IllegalArgumentException("Zipf needs at least one rank and a skew of 0 or more");
    }
    this.skew = skew;
    keep = new double[ranks];
    alias = new int[ranks];
    Arrays.setAll(keep, rank -> Math.pow(rank + 1, -skew));
    totalWeight = Arrays.stream(keep).sum();
    Arrays.setAll(keep, rank -> keep[rank] * ranks / totalWeight);
    Arrays.setAll(alias, rank -> rank);
    fillShortColumns();
  }

  public int next(RandomGenerator random) {
    int column = random.nextInt(keep.length);
    return random.nextDouble() < keep[column] ? column : alias[column];
  }

  public double probability(int rank) {
    return Math.pow(rank + 1, -skew) / totalWeight;
  }

  /** Columns fall in height, so the last tall one gives until it is short and is filled in turn. */
  private void fillShortColumns() {
    int tall = keep.length - 1;
    while (tall > 0 && keep[tall] < 1) {
      tall--;
    }
    int firstShort = tall + 1;
    for (int column = firstShort; column < keep.length; column++) {
      fill(column, tall);
      for (; tall > 0 && keep[tall] < 1; tall--) {
        fill(tall, tall - 1);
      }
    }
  }

  private void fill(int column, int from) {
    alias[column] = from;
    keep[from] -= 1 - keep[column];
  }
}
