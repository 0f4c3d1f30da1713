package io.whittle.transcoder.picture.header;

import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;

/** The six EXIF tags that change how a browser shows a picture. */
final class Exif {
  static final Exif NONE = new Exif();

  private static final int ORIENTATION = 0x0112;
  private static final int X_RESOLUTION = 0x011A;
  private static final int Y_RESOLUTION = 0x011B;
  private static final int RESOLUTION_UNIT = 0x0128;
  private static final int SUB_DIRECTORY = 0x8769;
  private static final int PIXEL_X_DIMENSION = 0xA002;
  private static final int PIXEL_Y_DIMENSION = 0xA003;
  private static final int SHORT = 3;
  private static final int LONG = 4;
  private static final int RATIONAL = 5;
  private static final int INCH = 2;
  private static final double PIXELS_PER_INCH = 72;

  private final Map<Integer, Double> numbers = new HashMap<>();

  private Exif() {}

  /** Like a browser, keeps what it could read before any damage. */
  static Exif read(ByteBuffer block) {
    ByteBuffer tiff = Bytes.from(block, Bytes.startsWith(block, "Exif\0\0") ? 6 : 0);
    tiff.order(Bytes.startsWith(tiff, "II") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    Exif exif = new Exif();
    try {
      exif.readDirectory(tiff, tiff.getInt(4));
      if (exif.number(SUB_DIRECTORY) > 0) {
        exif.readDirectory(tiff, (int) exif.number(SUB_DIRECTORY));
      }
      return exif;
    } catch (IndexOutOfBoundsException damage) {
      return exif;
    }
  }

  Orientation orientation() {
    return Orientation.ofExif(number(ORIENTATION));
  }

  /** The HTML standard's density correction: the tags count only if they agree with the pixels. */
  Size naturalSize(Size stored) {
    Size claimed = new Size((int) number(PIXEL_X_DIMENSION), (int) number(PIXEL_Y_DIMENSION));
    boolean agree =
        number(RESOLUTION_UNIT) == INCH
            && claimed.shortSide() > 0
            && claimed.width() == corrected(stored.width(), X_RESOLUTION)
            && claimed.height() == corrected(stored.height(), Y_RESOLUTION);
    return orientation().turn(agree ? claimed : stored);
  }

  /** Browsers differ on whether they turn a PNG or a WebP, so no baked-in turn suits them all. */
  void requireUpright() {
    if (orientation() != Orientation.UPRIGHT) {
      throw new Refusal(Reason.WOULD_LOSE, "browsers differ on this format's orientation tag");
    }
  }

  private long corrected(int pixels, int resolutionTag) {
    return Math.round(pixels * PIXELS_PER_INCH / number(resolutionTag));
  }

  private double number(int tag) {
    return numbers.getOrDefault(tag, 0.0);
  }

  private void readDirectory(ByteBuffer tiff, int start) {
    int entries = Bytes.u16(tiff, start);
    for (int i = 0; i < entries; i++) {
      int entry = start + 2 + 12 * i;
      double value = tiff.getInt(entry + 4) == 1 ? value(tiff, entry) : 0;
      numbers.putIfAbsent(Bytes.u16(tiff, entry), value);
    }
  }

  private static double value(ByteBuffer tiff, int entry) {
    int word = tiff.getInt(entry + 8);
    return switch (Bytes.u16(tiff, entry + 2)) {
      case SHORT -> Bytes.u16(tiff, entry + 8);
      case LONG -> word;
      case RATIONAL ->
          word < 0 || word > tiff.limit() - 8
              ? 0
              : (double) tiff.getInt(word) / tiff.getInt(word + 4);
      default -> 0;
    };
  }
}
