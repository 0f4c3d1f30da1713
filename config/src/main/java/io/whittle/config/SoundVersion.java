package io.whittle.config;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A sound file at a lower bit rate. */
public record SoundVersion(int kbps) implements Version {
  private static final Pattern KEY = Pattern.compile("sound-k(\\d{1,4})");

  static Optional<SoundVersion> parse(String key) {
    Matcher parts = KEY.matcher(key);
    return parts.matches()
        ? Optional.of(new SoundVersion(Integer.parseInt(parts.group(1))))
        : Optional.empty();
  }

  @Override
  public String key() {
    return "sound-k" + kbps;
  }
}
