package io.whittle.transcoder.picture.header;

import io.whittle.config.Reason;
import io.whittle.transcoder.MediaLimits;
import io.whittle.transcoder.PictureSignature;
import io.whittle.transcoder.task.Refusal;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The facts that planning needs.
 *
 * @param stored the size of the coded pixels
 * @param natural the size at which a browser lays the picture out
 * @param profile an ICC profile that has to be carried over, or null for sRGB
 */
public record PictureHeader(
    PictureSignature format,
    Size stored,
    Orientation orientation,
    Size natural,
    Coding coding,
    int frames,
    byte @Nullable [] profile) {

  /** How the pixels are coded. */
  public enum Coding {
    LOSSLESS,
    /** Lossy, with colour at a lower resolution than brightness, or with no colour. */
    SUBSAMPLED,
    /** Lossy, with colour at full resolution. */
    FULL_COLOUR,
    /** Lossy, with rare sampling factors that the decoder can only read at full size. */
    ODDLY_SAMPLED
  }

  /** Reads a whole file, and throws a {@link Refusal} for one that must be left alone. */
  public static PictureHeader read(ByteBuffer file) {
    try {
      PictureHeader header =
          switch (signatureOf(file)) {
            case JPEG -> JpegHeader.read(file.slice());
            case PNG -> PngHeader.read(file.slice());
            case GIF -> GifFile.read(file).header();
            case WEBP -> WebpHeader.read(file.slice().order(ByteOrder.LITTLE_ENDIAN));
            case BMP -> BmpHeader.read(file.slice().order(ByteOrder.LITTLE_ENDIAN));
          };
      if (header.stored.shortSide() <= 0 || header.frames == 0) {
        throw new Refusal(Reason.CORRUPT, "the picture has no pixels");
      }
      return header;
    } catch (IndexOutOfBoundsException | BufferUnderflowException pastTheEnd) {
      throw Bytes.cutOff();
    }
  }

  static PictureHeader plain(
      PictureSignature format, Size size, Coding coding, int frames, byte @Nullable [] profile) {
    return new PictureHeader(format, size, Orientation.UPRIGHT, size, coding, frames, profile);
  }

  /** The size of the pixels once they are turned upright. */
  public Size upright() {
    return orientation.turn(stored);
  }

  /** Refuses a picture that is too large to decode. */
  public void check(MediaLimits limits) {
    if (stored.pixels() > limits.picturePixels()) {
      throw new Refusal(Reason.TOO_LARGE, "the picture measures " + stored);
    }
    if (frames > 1 && stored.pixels() > limits.animationPixels() / frames) {
      throw new Refusal(Reason.TOO_LARGE, "the picture has " + frames + " frames of " + stored);
    }
  }

  private static PictureSignature signatureOf(ByteBuffer file) {
    return PictureSignature.of(Bytes.text(file, 0, Math.min(file.limit(), 32)))
        .orElseThrow(() -> new Refusal(Reason.UNSUPPORTED, "not a JPEG, PNG, GIF, WebP or BMP"));
  }
}
