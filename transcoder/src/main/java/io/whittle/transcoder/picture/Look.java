package io.whittle.transcoder.picture;

import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGRA;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVA420P;

import io.whittle.transcoder.ffmpeg.Frame;
import java.nio.ByteBuffer;

/**
 * What the pixels show.
 *
 * @param graphic whether it has text or line art, which lossy coding and resizing would blur
 */
record Look(boolean graphic, boolean transparent) {
  static final Look PHOTO = new Look(false, false);

  /** Takes a frame as {@link Decoding} gives it. */
  static Look of(Frame picture) {
    return new Look(EdgeSurvey.findsGraphics(picture), hasTransparency(picture));
  }

  static boolean hasTransparency(Frame picture) {
    boolean packed = picture.format() == AV_PIX_FMT_BGRA;
    if (!packed && picture.format() != AV_PIX_FMT_YUVA420P) {
      return false;
    }
    int plane = packed ? 0 : 3;
    int step = packed ? 4 : 1;
    int stride = picture.stride(plane);
    ByteBuffer pixels = picture.plane(plane, picture.height());
    byte[] row = new byte[picture.width() * step];
    for (int y = 0; y < picture.height(); y++) {
      pixels.get(y * stride, row);
      for (int alpha = step - 1; alpha < row.length; alpha += step) {
        if (row[alpha] != (byte) 0xFF) {
          return true;
        }
      }
    }
    return false;
  }
}
