package io.whittle.config;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * H.264 and AAC in MP4.
 *
 * @param keyframes whether it is a slide show of the scenes in place of moving video
 */
public record VideoVersion(int shortSide, int soundKbps, boolean keyframes) implements Version {
  private static final Pattern KEY = Pattern.compile("(video|keyframes)-p(\\d{1,4})-k(\\d{1,4})");

  /** Gives 240p about 250 kbit/s, 480p about 1,000 and 720p about 2,250. */
  private static final int SQUARED_SIDE_PER_KBPS = 230;

  /** The highest bit rate that Whittle spends on video of this size. */
  public static int ceilingKbps(int shortSide) {
    return Math.max(50, shortSide * shortSide / SQUARED_SIDE_PER_KBPS);
  }

  /** The size whose {@link #ceilingKbps ceiling} is this bit rate. */
  public static int shortSideFor(long kbps) {
    return (int) Math.sqrt((double) kbps * SQUARED_SIDE_PER_KBPS);
  }

  /** The nearest length that 4:2:0 video can have. */
  public static int evenSide(double pixels) {
    return (int) Math.max(2, Math.round(pixels / 2) * 2);
  }

  static Optional<VideoVersion> parse(String key) {
    Matcher parts = KEY.matcher(key);
    return parts.matches()
        ? Optional.of(
            new VideoVersion(
                Integer.parseInt(parts.group(2)),
                Integer.parseInt(parts.group(3)),
                parts.group(1).equals("keyframes")))
        : Optional.empty();
  }

  @Override
  public String key() {
    return (keyframes ? "keyframes" : "video") + "-p" + shortSide + "-k" + soundKbps;
  }
}
