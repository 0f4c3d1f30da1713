package io.whittle.transcoder.picture.format;

import io.whittle.config.PictureVersion;
import io.whittle.transcoder.ffmpeg.Frame;
import java.io.IOException;
import java.nio.file.Path;

/** A format with a quality from 1 to 100. Equal input gives equal bytes. */
public sealed interface LossyFormat permits Jpeg, Webp, Avif {
  static LossyFormat of(PictureVersion.Format format) {
    return switch (format) {
      case JPEG -> new Jpeg();
      case WEBP -> new Webp();
      case AVIF -> new Avif();
      case PNG -> throw new IllegalArgumentException("PNG is lossless");
    };
  }

  /** The {@code AV_PIX_FMT} that {@link #encode} takes. */
  int pixelFormat(boolean transparent);

  /** The {@code AV_CODEC_ID} that reads what {@link #encode} gives. */
  int codecId();

  byte[] encode(Frame picture, int quality);

  /** Makes a file of what {@link #encode} gave. */
  void write(byte[] coded, Tags tags, Path file) throws IOException;

  /**
   * How coarsely a quality quantises, as the logarithm of its step, give or take a constant. The
   * logarithm of the loss in SSIM is close to a straight line in it.
   */
  double coarseness(int quality);
}
