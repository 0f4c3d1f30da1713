package io.whittle.transcoder.picture;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.Random;
import java.util.Set;

/** Draws the pixels that the tests adapt. */
public final class Pictures {
  private Pictures() {}

  /** Smooth colour with texture at several scales. It looks different in every orientation. */
  public static BufferedImage photo(int width, int height) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    Random grain = new Random(1);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        double texture =
            18 * Math.sin(x / 11.0 + 2 * Math.sin(y / 17.0))
                + 9 * Math.sin(y / 2.3 + 3 * Math.sin(x / 5.1))
                + 3 * grain.nextGaussian();
        int red = (int) (50 + 150.0 * x / width + texture);
        int green = (int) (50 + 150.0 * y / height + texture);
        image.setRGB(x, y, red << 16 | green << 8 | (int) (110 + texture));
      }
    }
    return image;
  }

  /** A photograph inside a soft-edged disc. The invisible pixels around it are bright green. */
  static BufferedImage cutOut(int side) {
    BufferedImage image = as(BufferedImage.TYPE_INT_ARGB, photo(side, side));
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        double inside = side * 0.45 - Math.hypot(x - side / 2.0, y - side / 2.0);
        int alpha = (int) Math.max(0, Math.min(255, inside * 128));
        image.setRGB(x, y, alpha == 0 ? 0x00FF00 : alpha << 24 | (image.getRGB(x, y) & 0xFFFFFF));
      }
    }
    return image;
  }

  /** Lines of strokes in place of letters, since a machine may have no fonts. */
  static BufferedImage screenshot(int width, int height) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D pen = image.createGraphics();
    pen.fillRect(0, 0, width, height);
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setStroke(new BasicStroke(1.4f));
    Random letters = new Random(2);
    for (int y = 8; y < height - 20; y += 22) {
      pen.setColor(y % 3 == 0 ? Color.RED : Color.BLACK);
      for (int x = 8; x < width - 16; x += 11) {
        pen.drawLine(x, y + letters.nextInt(3), x + letters.nextInt(3), y + 12);
        pen.drawLine(x, y + 6, x + 5, y + 4 * letters.nextInt(3));
      }
    }
    return image;
  }

  static BufferedImage as(int type, BufferedImage image) {
    return drawn(new BufferedImage(image.getWidth(), image.getHeight(), type), image, 0, 0);
  }

  static BufferedImage drawn(BufferedImage onto, BufferedImage image, int x, int y) {
    onto.createGraphics().drawImage(image, x, y, null);
    return onto;
  }

  /** Shows stored pixels as EXIF's orientation 1 to 8 says. */
  static BufferedImage turned(BufferedImage stored, int orientation) {
    int width = stored.getWidth();
    int height = stored.getHeight();
    boolean sideways = orientation >= 5;
    BufferedImage shown =
        new BufferedImage(sideways ? height : width, sideways ? width : height, stored.getType());
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        int column = Set.of(2, 3, 7, 8).contains(orientation) ? width - 1 - x : x;
        int row = Set.of(3, 4, 6, 7).contains(orientation) ? height - 1 - y : y;
        shown.setRGB(sideways ? row : column, sideways ? column : row, stored.getRGB(x, y));
      }
    }
    return shown;
  }
}
