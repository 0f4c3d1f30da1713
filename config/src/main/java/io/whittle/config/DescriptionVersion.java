package io.whittle.config;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A playlist or manifest without the renditions that a device has no use for. */
public record DescriptionVersion(int shortSide) implements Version {
  private static final Pattern KEY = Pattern.compile("description-p(\\d{1,4})");

  static Optional<DescriptionVersion> parse(String key) {
    Matcher parts = KEY.matcher(key);
    return parts.matches()
        ? Optional.of(new DescriptionVersion(Integer.parseInt(parts.group(1))))
        : Optional.empty();
  }

  @Override
  public String key() {
    return "description-p" + shortSide;
  }
}
