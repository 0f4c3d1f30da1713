package io.whittle.transcoder.picture;

import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGRA;

import io.whittle.transcoder.ffmpeg.Frame;
import java.nio.ByteBuffer;

/**
 * Tells text and line art from photographs, on a sample of the rows.
 *
 * <p>Their mark is a hard edge that rises straight out of a flat area. A photograph has few of
 * those among its pixels that are not flat, even when it stands on a white ground.
 */
final class EdgeSurvey {
  private static final int ROWS = 96;
  private static final int FLAT_RUN = 3;
  private static final int HARD_STEP = 48;

  /** The noise that a lossy source has in its flat areas. */
  private static final int LOSSY_NOISE = 2;

  private static final double LEAST_FLAT_SHARE = 0.25;
  private static final double LEAST_EDGE_SHARE = 0.003;
  private static final double LEAST_LOSSY_EDGE_SHARE = 0.015;

  /** A smooth drawing has no hard edges, but far fewer changes than any photograph. */
  private static final double ALMOST_ALL_FLAT = 0.9;

  private final int noise;
  private int flat;
  private int changing;
  private int edges;

  private EdgeSurvey(int noise) {
    this.noise = noise;
  }

  static boolean findsGraphics(Frame picture) {
    boolean exact = picture.format() == AV_PIX_FMT_BGRA;
    EdgeSurvey survey = new EdgeSurvey(exact ? 0 : LOSSY_NOISE);
    int height = picture.height();
    ByteBuffer pixels = picture.plane(0, height);
    byte[] row = new byte[picture.width() * (exact ? 4 : 1)];
    int[] luma = new int[picture.width()];
    for (int i = 0; i < Math.min(ROWS, height); i++) {
      // Steps of the golden ratio never fall in time with lines of text.
      int y = height <= ROWS ? i : (int) ((i + 1) * 0.6180339887 % 1 * height);
      pixels.get(y * picture.stride(0), row);
      for (int x = 0; x < luma.length; x++) {
        luma[x] = exact ? shade(row, 4 * x) : row[x] & 0xFF;
      }
      survey.count(luma);
    }
    return survey.isGraphic(exact);
  }

  /** Roughly the brightness of a BGRA pixel on mid grey, so that outlines in alpha count too. */
  private static int shade(byte[] row, int at) {
    int luma = ((row[at] & 0xFF) + 4 * (row[at + 1] & 0xFF) + 3 * (row[at + 2] & 0xFF)) >> 3;
    return 128 + (luma - 128) * (row[at + 3] & 0xFF) / 255;
  }

  private void count(int[] luma) {
    int run = 0;
    for (int x = 1; x < luma.length - 1; x++) {
      int before = luma[x - 1];
      if (Math.abs(luma[x] - before) <= noise) {
        flat++;
        run++;
        continue;
      }
      changing++;
      // Anti-aliasing spreads an edge over two pixels.
      int step = Math.max(Math.abs(luma[x] - before), Math.abs(luma[x + 1] - before));
      if (run >= FLAT_RUN && step >= HARD_STEP) {
        edges++;
      }
      run = 0;
    }
  }

  private boolean isGraphic(boolean exact) {
    double flatShare = (double) flat / Math.max(1, flat + changing);
    double edgeShare = (double) edges / Math.max(1, changing);
    return (exact && flatShare >= ALMOST_ALL_FLAT)
        || (flatShare >= LEAST_FLAT_SHARE
            && edgeShare >= (exact ? LEAST_EDGE_SHARE : LEAST_LOSSY_EDGE_SHARE));
  }
}
