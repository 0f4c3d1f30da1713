package io.whittle.transcoder.picture.format;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.whittle.transcoder.picture.header.Size;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The EXIF block that makes a browser lay a small JPEG out at a larger size. The HTML standard
 * ("preparing an image for presentation") honours it only if pixels × 72 / resolution equals the
 * stated size on both axes, so each resolution is an exact fraction of its own.
 */
final class DensityTags {
  private static final short SHORT = 3;
  private static final short LONG = 4;
  private static final short RATIONAL = 5;
  private static final int INCH = 2;
  private static final int PIXELS_PER_INCH = 72;
  private static final int MAIN_DIRECTORY = 8;
  private static final int SUB_DIRECTORY = MAIN_DIRECTORY + 2 + 4 * 12 + 4;
  private static final int FRACTIONS = SUB_DIRECTORY + 2 + 2 * 12 + 4;

  private DensityTags() {}

  static byte[] of(Size pixels, Size natural) {
    ByteBuffer tiff = ByteBuffer.allocate(FRACTIONS + 16).order(ByteOrder.LITTLE_ENDIAN);
    tiff.put("II*\0".getBytes(US_ASCII)).putInt(MAIN_DIRECTORY);

    tiff.putShort((short) 4);
    entry(tiff, /* XResolution */ 0x011A, RATIONAL, FRACTIONS);
    entry(tiff, /* YResolution */ 0x011B, RATIONAL, FRACTIONS + 8);
    entry(tiff, /* ResolutionUnit */ 0x0128, SHORT, INCH);
    entry(tiff, /* ExifIFD */ 0x8769, LONG, SUB_DIRECTORY);
    tiff.putInt(0);

    tiff.putShort((short) 2);
    entry(tiff, /* PixelXDimension */ 0xA002, LONG, natural.width());
    entry(tiff, /* PixelYDimension */ 0xA003, LONG, natural.height());
    tiff.putInt(0);

    tiff.putInt(PIXELS_PER_INCH * pixels.width()).putInt(natural.width());
    tiff.putInt(PIXELS_PER_INCH * pixels.height()).putInt(natural.height());
    return tiff.array();
  }

  private static void entry(ByteBuffer tiff, int tag, short type, int value) {
    tiff.putShort((short) tag).putShort(type).putInt(1).putInt(value);
  }
}
