package io.whittle.transcoder.picture;

import io.whittle.config.PictureVersion.Format;
import io.whittle.transcoder.picture.header.Size;
import java.util.Locale;

/**
 * What is to be written.
 *
 * @param size the pixels, upright
 * @param natural the size at which a browser will lay them out
 */
record Plan(Format format, boolean lossless, Size size, Size natural) {
  String label() {
    return "w" + size.width() + "-" + format.name().toLowerCase(Locale.ROOT);
  }
}
