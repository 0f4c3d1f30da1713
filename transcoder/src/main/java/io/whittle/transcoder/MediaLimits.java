package io.whittle.transcoder;

import io.whittle.config.DescriptionVersion;
import io.whittle.config.LimitSettings;
import io.whittle.config.PictureVersion;
import io.whittle.config.TextVersion;
import io.whittle.config.Version;
import java.time.Duration;

/**
 * The largest inputs that are adapted. Byte limits hold after any content coding is undone.
 *
 * @param animationPixels over all frames of a picture
 * @param videoBytes also the limit for sound, as {@code videoDuration} is
 */
public record MediaLimits(
    long pictureBytes,
    long picturePixels,
    long animationPixels,
    long videoBytes,
    int videoLongSide,
    Duration videoDuration,
    long descriptionBytes,
    int descriptionDepth) {
  private static final long TEXT_BYTES = 64L << 20;

  public static MediaLimits of(LimitSettings limits) {
    return new MediaLimits(
        limits.pictureSize().bytes(),
        limits.pictureMegapixels() * 1_000_000L,
        limits.animationMegapixels() * 1_000_000L,
        limits.videoSize().bytes(),
        limits.videoLongSide(),
        limits.videoDuration(),
        limits.descriptionSize().bytes(),
        limits.descriptionDepth());
  }

  /** The most bytes of input from which {@code target} is made. */
  public long bytesFor(Version target) {
    if (target instanceof PictureVersion) {
      return pictureBytes;
    }
    if (target instanceof DescriptionVersion) {
      return descriptionBytes;
    }
    return target instanceof TextVersion ? TEXT_BYTES : videoBytes;
  }
}
