package io.whittle.transcoder.picture;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** Decodes, resizes and compares pictures with none of Whittle's code, and none of FFmpeg's. */
final class Judge {
  private static final int WINDOW = 7;

  private Judge() {}

  static BufferedImage decode(byte[] file) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(file));
  }

  static int[] pixels(BufferedImage image) {
    return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
  }

  /** Luma SSIM over every 7 by 7 window, against a Lanczos resize of the original. */
  static double ssim(BufferedImage original, BufferedImage adapted) {
    double[][] a = resize(luma(original), adapted.getWidth(), adapted.getHeight());
    double[][] b = luma(adapted);
    int across = adapted.getWidth() - WINDOW + 1;
    return IntStream.range(0, across * (adapted.getHeight() - WINDOW + 1))
        .mapToDouble(i -> window(a, b, i % across, i / across))
        .average()
        .orElseThrow();
  }

  /** The largest mean error of any of red, green and blue, as seen on a grey page. */
  static double colourError(BufferedImage original, BufferedImage adapted) {
    double worst = 0;
    for (int shift : new int[] {0, 8, 16}) {
      IntToDoubleFunction channel = argb -> onGrey(argb, argb >> shift & 0xFF);
      double[][] a = resize(plane(original, channel), adapted.getWidth(), adapted.getHeight());
      double[][] b = plane(adapted, channel);
      double sum = 0;
      for (int y = 0; y < b.length; y++) {
        for (int x = 0; x < b[y].length; x++) {
          sum += Math.abs(a[y][x] - b[y][x]);
        }
      }
      worst = Math.max(worst, sum / b.length / b[0].length);
    }
    return worst;
  }

  private static double onGrey(int argb, double value) {
    return 128 + (value - 128) * (argb >>> 24) / 255;
  }

  private static double[][] luma(BufferedImage image) {
    return plane(
        image,
        argb ->
            onGrey(
                argb,
                0.299 * (argb >> 16 & 0xFF) + 0.587 * (argb >> 8 & 0xFF) + 0.114 * (argb & 0xFF)));
  }

  private static double[][] plane(BufferedImage image, IntToDoubleFunction value) {
    // The JDK takes grey for linear light in getRGB, but not when it draws.
    int[] pixels = pixels(Pictures.as(BufferedImage.TYPE_INT_ARGB, image));
    double[][] plane = new double[image.getHeight()][image.getWidth()];
    for (int i = 0; i < pixels.length; i++) {
      plane[i / image.getWidth()][i % image.getWidth()] = value.applyAsDouble(pixels[i]);
    }
    return plane;
  }

  private static double[][] resize(double[][] plane, int width, int height) {
    return resizeRowsAndTranspose(resizeRowsAndTranspose(plane, width), height);
  }

  private static double[][] resizeRowsAndTranspose(double[][] rows, int length) {
    double scale = (double) rows[0].length / length;
    double[][] result = new double[length][rows.length];
    for (int to = 0; to < length; to++) {
      double centre = (to + 0.5) * scale - 0.5;
      int first = (int) Math.max(0, Math.ceil(centre - 3 * scale));
      int last = (int) Math.min(rows[0].length - 1, centre + 3 * scale);
      double[] weights =
          IntStream.rangeClosed(first, last)
              .mapToDouble(i -> lanczos((i - centre) / scale))
              .toArray();
      double total = Arrays.stream(weights).sum();
      for (int row = 0; row < rows.length; row++) {
        for (int i = 0; i < weights.length; i++) {
          result[to][row] += rows[row][first + i] * weights[i] / total;
        }
      }
    }
    return result;
  }

  private static double lanczos(double distance) {
    double angle = Math.PI * distance;
    return distance == 0 ? 1 : 3 * Math.sin(angle) * Math.sin(angle / 3) / (angle * angle);
  }

  private static double window(double[][] a, double[][] b, int left, int top) {
    double count = WINDOW * WINDOW;
    double meanA = 0;
    double meanB = 0;
    double squares = 0;
    double products = 0;
    for (int y = top; y < top + WINDOW; y++) {
      for (int x = left; x < left + WINDOW; x++) {
        meanA += a[y][x] / count;
        meanB += b[y][x] / count;
        squares += (a[y][x] * a[y][x] + b[y][x] * b[y][x]) / count;
        products += a[y][x] * b[y][x] / count;
      }
    }
    double means = meanA * meanA + meanB * meanB;
    return (2 * meanA * meanB + 6.5025)
        * (2 * (products - meanA * meanB) + 58.5225)
        / ((means + 6.5025) * (squares - means + 58.5225));
  }
}
