package io.whittle.proxy.demo;

import java.awt.image.BufferedImage;
import java.util.Arrays;

/** Paints landscapes that compress as photographs do: a smooth sky above textured hills. */
public final class Scenery {
  private static final int RIDGES = 5;

  /** The top of the sky, the horizon and the nearest hill, for dusk, morning and noon. */
  private static final int[][] PALETTES = {
    {0x2B3A74, 0xFFB27A, 0x231F38}, {0x6C9BC9, 0xFBE9CF, 0x1F4A35}, {0x2C72C4, 0xCFE6F5, 0x6B4A26}
  };

  private final int seed;
  private final int[] palette;

  private Scenery(int seed) {
    this.seed = seed;
    palette = PALETTES[Math.floorMod(seed, PALETTES.length)];
  }

  /** The same seed always gives the same view. */
  public static BufferedImage landscape(int seed, int width, int height) {
    Scenery scenery = new Scenery(seed);
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    int[] column = new int[height];
    for (int x = 0; x < width; x++) {
      scenery.paint(column, (double) x / height);
      image.getRaster().setDataElements(x, 0, 1, height, column);
    }
    return image;
  }

  /** Positions are in picture heights, from the top left. */
  private void paint(int[] column, double x) {
    double[] skylines = new double[RIDGES];
    Arrays.setAll(
        skylines, ridge -> 0.45 + 0.09 * ridge + 0.22 * fractal(2.2 * x, 17.0 * ridge, 7));
    for (int row = 0; row < column.length; row++) {
      double y = (double) row / column.length;
      int ridge = RIDGES - 1;
      while (ridge >= 0 && y < skylines[ridge]) {
        ridge--;
      }
      int colour = ridge < 0 ? sky(x, y) : hill(x, y, ridge, y - skylines[ridge]);
      column[row] = mix(colour, 0xFFFFFF, 0.03 * (0.5 + lattice((int) (x * column.length), row)));
    }
  }

  private int sky(double x, double y) {
    int clear = mix(palette[0], palette[1], y * 2);
    int cloudy = mix(clear, 0xFFF4EA, 1.6 * fractal(2.5 * x, 11 * y, 5));
    double across = x - 1.05;
    double down = y - 0.27;
    return mix(cloudy, 0xFFFBE6, 0.0012 / (across * across + down * down + 1e-6));
  }

  /** Far hills, and the valleys between near ones, fade into the haze. */
  private int hill(double x, double y, int ridge, double depth) {
    double nearness = (ridge + 1.0) / RIDGES;
    int ground = mix(palette[2], palette[1], 0.16 + 0.45 * fractal(45 * x, 70 * y, 4));
    int haze = mix(palette[0], palette[1], 0.6);
    return mix(ground, haze, (1 - nearness) * (0.8 + 1.5 * depth));
  }

  /** Noise at several scales, between about -1 and 1. */
  private double fractal(double x, double y, int octaves) {
    double sum = 0;
    for (int scale = 1; scale < 1 << octaves; scale *= 2) {
      sum += smoothNoise(x * scale, y * scale) / scale;
    }
    return sum;
  }

  private double smoothNoise(double x, double y) {
    int left = (int) x;
    int top = (int) y;
    double across = ease(x - left);
    double upper = lattice(left, top) * (1 - across) + lattice(left + 1, top) * across;
    double lower = lattice(left, top + 1) * (1 - across) + lattice(left + 1, top + 1) * across;
    return upper + (lower - upper) * ease(y - top);
  }

  /** A fixed random number between -0.5 and 0.5 for each grid point. */
  private double lattice(int x, int y) {
    int hash = x * 374_761_393 + y * 668_265_263 + seed * 1_442_695_041;
    hash = (hash ^ (hash >>> 13)) * 1_274_126_177;
    return (hash ^ (hash >>> 16)) / 4_294_967_296.0;
  }

  private static double ease(double share) {
    return share * share * (3 - 2 * share);
  }

  private static int mix(int from, int to, double share) {
    int weight = (int) (256 * (share < 0 ? 0 : share > 1 ? 1 : share));
    int mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int channel = ((from >> shift) & 0xFF) * (256 - weight) + ((to >> shift) & 0xFF) * weight;
      mixed |= (channel >> 8) << shift;
    }
    return mixed;
  }
}
