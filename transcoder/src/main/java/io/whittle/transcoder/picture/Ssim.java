package io.whittle.transcoder.picture;

import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVA420P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVJ420P;

import io.whittle.transcoder.ffmpeg.Frame;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/**
 * Estimates luma SSIM (Wang, Bovik, Sheikh and Simoncelli, 2004) against one reference picture.
 *
 * <p>It uses the paper's Gaussian window, at a few thousand evenly spread places in place of all.
 * The places are the same for every trial, so trials compare exactly. The result is lowered by
 * twice its standard error.
 */
public final class Ssim {
  private static final int WINDOWS = 3000;

  /** The outermost ring of the paper's 11 by 11 window holds under 1% of its weight. */
  private static final int SIDE = 9;

  private static final double SIGMA = 1.5;
  private static final double C1 = Math.pow(0.01 * 255, 2);
  private static final double C2 = Math.pow(0.03 * 255, 2);
  private static final int[] WEIGHTS = gaussian();
  private static final double TOTAL_WEIGHT = IntStream.of(WEIGHTS).sum();

  private final int width;
  private final int height;
  private final byte[] reference;
  private final int[] corners;

  /** Stretches limited range to the full range in which a picture is shown. */
  private final double gain;

  private final int black;

  /** Takes planar YUV with both sides at least {@link Planner#LEAST_SIDE}. Keeps no hold on it. */
  public Ssim(Frame picture) {
    width = picture.width();
    height = picture.height();
    reference = copy(picture, 0);
    boolean fullRange = picture.format() == AV_PIX_FMT_YUVJ420P;
    gain = fullRange ? 1 : 255.0 / 219;
    black = fullRange ? 0 : 16;
    IntStream spread = IntStream.range(0, WINDOWS).map(this::corner);
    if (picture.format() == AV_PIX_FMT_YUVA420P) {
      // The encoder is free to change what nobody can see.
      byte[] alpha = copy(picture, 3);
      spread = spread.filter(corner -> isVisible(alpha, corner));
    }
    corners = spread.toArray();
  }

  public double of(Frame trial) {
    if (corners.length == 0) {
      return 1;
    }
    byte[] luma = copy(trial, 0);
    double sum = 0;
    double squares = 0;
    for (int corner : corners) {
      double ssim = window(luma, corner);
      sum += ssim;
      squares += ssim * ssim;
    }
    double mean = sum / corners.length;
    double variance = Math.max(0, squares / corners.length - mean * mean);
    return mean - 2 * Math.sqrt(variance / corners.length);
  }

  private double window(byte[] trial, int corner) {
    byte[] reference = this.reference;
    int sumX = 0;
    int sumY = 0;
    int sumSquares = 0;
    int sumErrors = 0;
    for (int row = 0, i = 0; row < SIDE; row++) {
      for (int at = corner + row * width, end = at + SIDE; at < end; at++) {
        int x = reference[at] & 0xFF;
        int y = trial[at] & 0xFF;
        int weight = WEIGHTS[i++];
        sumX += weight * x;
        sumY += weight * y;
        sumSquares += weight * (x * x + y * y);
        sumErrors += weight * (x - y) * (x - y);
      }
    }
    double meanX = sumX / TOTAL_WEIGHT;
    double meanY = sumY / TOTAL_WEIGHT;
    double shift = (meanX - meanY) * (meanX - meanY);
    double variances = sumSquares / TOTAL_WEIGHT - meanX * meanX - meanY * meanY;
    double errorVariance = sumErrors / TOTAL_WEIGHT - shift;
    double brightness = Math.pow(meanX - black, 2) + Math.pow(meanY - black, 2);
    // The paper's two factors, each written as one less a loss.
    double scale = gain * gain;
    return (1 - shift / (brightness + C1 / scale)) * (1 - errorVariance / (variances + C2 / scale));
  }

  /** The R2 sequence covers a plane evenly, and never lines up with a codec's blocks. */
  private int corner(int index) {
    double across = (0.5 + index * 0.7548776662466927) % 1;
    double down = (0.5 + index * 0.5698402909980532) % 1;
    int x = (int) (across * (width - SIDE + 1));
    int y = (int) (down * (height - SIDE + 1));
    return y * width + x;
  }

  private boolean isVisible(byte[] alpha, int corner) {
    return IntStream.range(0, SIDE * SIDE)
        .allMatch(i -> alpha[corner + i / SIDE * width + i % SIDE] != 0);
  }

  private byte[] copy(Frame picture, int plane) {
    ByteBuffer rows = picture.plane(plane, height);
    int stride = picture.stride(plane);
    byte[] packed = new byte[width * height];
    for (int y = 0; y < height; y++) {
      rows.get(y * stride, packed, y * width, width);
    }
    return packed;
  }

  /** Scaled so that a window's weighted sums fit an int. */
  private static int[] gaussian() {
    int[] weights = new int[SIDE * SIDE];
    for (int i = 0; i < weights.length; i++) {
      int across = i % SIDE - SIDE / 2;
      int down = i / SIDE - SIDE / 2;
      double distance = (across * across + down * down) / (2 * SIGMA * SIGMA);
      weights[i] = (int) Math.round(1000 * Math.exp(-distance));
    }
    return weights;
  }
}
