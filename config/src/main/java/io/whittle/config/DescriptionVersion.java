package io.whittle.config;

import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A playlist, manifest or digital item as one class of device should see it. A limit of 0 means
 * that media of that kind reach the device at their own size.
 *
 * @param decodes the formats that the device has said it decodes, if it has said so
 */
public record DescriptionVersion(
    int shortSide, int soundKbps, int pictureWidth, Set<MediaFormat> decodes) implements Version {
  private static final Pattern KEY =
      Pattern.compile("description-p(\\d{1,4})-k(\\d{1,4})-w(\\d{1,5})-d([a-z]{0,26})");

  public DescriptionVersion {
    decodes = Set.copyOf(decodes);
  }

  static Optional<DescriptionVersion> parse(String key) {
    Matcher parts = KEY.matcher(key);
    return parts.matches()
        ? Optional.of(
            new DescriptionVersion(
                Integer.parseInt(parts.group(1)),
                Integer.parseInt(parts.group(2)),
                Integer.parseInt(parts.group(3)),
                MediaFormat.parse(parts.group(4))))
        : Optional.empty();
  }

  @Override
  public String key() {
    String limits = "-p" + shortSide + "-k" + soundKbps + "-w" + pictureWidth;
    return "description" + limits + "-d" + MediaFormat.letters(decodes);
  }
}
