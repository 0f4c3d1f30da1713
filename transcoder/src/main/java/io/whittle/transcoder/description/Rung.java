package io.whittle.transcoder.description;

import io.whittle.config.VideoVersion;
import java.util.stream.Stream;

/** One rendition of an adaptive stream, as far as choosing among them goes. */
record Rung(Size size, long bitsPerSecond) {
  /** Publishers spend about twice the bits on a size that Whittle does. */
  private static final int PUBLISHED_BITS_PER_KBPS = 2000;

  /** The short side, or the one that the bit rate suggests where no size is stated. */
  long shortSide() {
    return size.shortSide() > 0
        ? size.shortSide()
        : VideoVersion.shortSideFor(bitsPerSecond / PUBLISHED_BITS_PER_KBPS);
  }

  /** The limit, raised as far as it takes for one of the rungs to stay. */
  static long limitKeepingOne(Stream<Rung> rungs, long limit) {
    return Math.max(limit, rungs.mapToLong(Rung::shortSide).min().orElse(0));
  }
}
