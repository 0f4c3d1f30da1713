package io.whittle.transcoder;

import io.whittle.config.PictureVersion;
import io.whittle.config.Rendition;
import io.whittle.config.SoundVersion;
import io.whittle.config.Version;
import io.whittle.config.VideoVersion;
import org.jspecify.annotations.Nullable;

/** Which stored version can be the source of which other. The original is a source of them all. */
public final class TranscodingGraph {
  private static final int MOST_LOSSY_STEPS = 2;
  private static final int BIT_RATE_RATIO = 2;

  private TranscodingGraph() {}

  /**
   * Whether {@code target} may be made from stored bytes.
   *
   * @param stored the version that the bytes were made for
   * @param source what the transcoder made of it
   */
  public static boolean canDerive(Version stored, Rendition source, Version target) {
    if (source.lossySteps() >= MOST_LOSSY_STEPS) {
      return false;
    }
    if (stored instanceof PictureVersion from && target instanceof PictureVersion to) {
      return canDerivePicture(from, source, to);
    }
    if (stored instanceof VideoVersion from && target instanceof VideoVersion to) {
      if (source.width() == 0) {
        return source.soundKbps() >= BIT_RATE_RATIO * to.soundKbps();
      }
      return !from.keyframes()
          && from.soundKbps() >= to.soundKbps()
          && isMuchLarger(Math.min(source.width(), source.height()), to.shortSide());
    }
    return stored instanceof SoundVersion
        && target instanceof SoundVersion to
        && source.soundKbps() >= BIT_RATE_RATIO * to.kbps();
  }

  /**
   * A rough guess at the CPU milliseconds of a job, to rank sources until one has been measured.
   *
   * @param source null for the original
   */
  public static double estimateMillis(
      @Nullable Rendition source, long sourceBytes, Version target) {
    double megabytes = sourceBytes / 1e6;
    if (target instanceof PictureVersion picture) {
      double targetMegapixels = 0.7e-6 * picture.width() * picture.width();
      // An original is taken to have a bit a pixel, and more pixels than a version that could
      // serve.
      double megapixels =
          source == null
              ? Math.max(8 * megabytes, 8 * targetMegapixels)
              : 1e-6 * source.width() * source.height();
      return 1 + 25 * megabytes + 3 * megapixels + 40 * targetMegapixels;
    }
    return 1 + megabytes * (target instanceof VideoVersion ? 1500 : 100);
  }

  private static boolean canDerivePicture(
      PictureVersion from, Rendition source, PictureVersion to) {
    // Only a JPEG can be smaller than its natural size.
    boolean resizable = !to.keepLayout() || to.formats().contains(PictureVersion.Format.JPEG);
    return resizable
        && PictureNotes.parse(source.notes()).isPresent()
        && isMuchLarger(source.width(), to.width())
        && from.ssimThousandths() >= to.ssimThousandths()
        && from.fixedQuality() >= to.fixedQuality();
  }

  /** Shrinking by 1.4 or more hides the source's artefacts. */
  private static boolean isMuchLarger(int sourcePixels, int targetPixels) {
    return 10L * sourcePixels >= 14L * targetPixels;
  }
}
