package io.whittle.transcoder.video;

import io.whittle.config.Reason;
import io.whittle.config.VideoVersion;
import io.whittle.transcoder.task.Refusal;
import java.util.ArrayList;
import java.util.List;

/**
 * How a source's frames are shown. The output has square pixels and is stored upright, since not
 * every player honours an aspect ratio or a rotation.
 *
 * @param width as shown, but before any turn, as {@code height} is
 * @param crop filters to run before scaling
 * @param turn filters to run after it
 */
record Geometry(
    double width, double height, boolean sideways, List<String> crop, List<String> turn) {
  /**
   * No real video is this much wider than high, and scaling one could take any amount of memory.
   */
  private static final int MOST_EXTREME_SHAPE = 16;

  /**
   * Takes FFmpeg's side data.
   *
   * @param edges pixels to cut from the top, bottom, left and right, or empty
   * @param matrix a 3 by 3 display matrix, or empty
   */
  static Geometry of(int width, int height, double pixelAspect, int[] edges, int[] matrix) {
    int[] cut = edges.length == 4 ? edges : new int[4];
    long across = (long) width - cut[2] - cut[3];
    long down = (long) height - cut[0] - cut[1];
    double shape = across * pixelAspect / down;
    if (down <= 0 || !(shape <= MOST_EXTREME_SHAPE && shape >= 1.0 / MOST_EXTREME_SHAPE)) {
      throw new Refusal(Reason.UNSUPPORTED, "the frames have an extreme shape");
    }
    List<String> crop =
        across == width && down == height
            ? List.of()
            : List.of("crop=" + across + ":" + down + ":" + cut[2] + ":" + cut[0]);
    List<String> turn = matrix.length == 9 ? turn(matrix) : List.of();
    return new Geometry(
        across * pixelAspect, (double) down, turn.contains("transpose=cclock_flip"), crop, turn);
  }

  /** The matrix moves (x, y) to (m0 x + m3 y, m1 x + m4 y). */
  private static List<String> turn(int[] m) {
    boolean upright = m[1] == 0 && m[3] == 0;
    if (!upright && (m[0] != 0 || m[4] != 0)) {
      throw new Refusal(Reason.UNSUPPORTED, "the video is turned by an odd angle");
    }
    List<String> filters = new ArrayList<>();
    if (!upright) {
      filters.add("transpose=cclock_flip");
    }
    if (m[0] < 0 || m[3] < 0) {
      filters.add("hflip");
    }
    if (m[1] < 0 || m[4] < 0) {
      filters.add("vflip");
    }
    return filters;
  }

  double shortSide() {
    return Math.min(width, height);
  }

  /** The same frames with at most this short side. Nothing is enlarged. */
  Geometry fitting(int shortSide) {
    double scale = Math.min(1, shortSide / shortSide());
    return new Geometry(even(width, scale), even(height, scale), sideways, crop, turn);
  }

  int shownWidth() {
    return (int) (sideways ? height : width);
  }

  int shownHeight() {
    return (int) (sideways ? width : height);
  }

  private static int even(double side, double scale) {
    return VideoVersion.evenSide(scale < 1 ? side * scale : side - 0.01);
  }
}
