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
