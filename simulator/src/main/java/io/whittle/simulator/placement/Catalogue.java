package io.whittle.simulator.placement;

import io.whittle.simulator.chance.Zipf;
import java.util.Arrays;
import java.util.Random;

/**
 * One server's objects, the most popular first.
 *
 * @param sizes each as a multiple of the mean size
 */
record Catalogue(double[] sizes, Zipf popularity) {
  static final int OBJECTS = 1000;

  private static final double PARETO_SHAPE = 1.5;

  static Catalogue draw(double skew, Random random) {
    double[] sizes =
        random.doubles(OBJECTS).map(draw -> Math.pow(1 - draw, -1 / PARETO_SHAPE)).toArray();
    double mean = Arrays.stream(sizes).sum() / OBJECTS;
    return new Catalogue(
        Arrays.stream(sizes).map(size -> size / mean).toArray(), new Zipf(OBJECTS, skew));
  }
}
