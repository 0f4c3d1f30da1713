package io.whittle.config;

import java.util.Arrays;
import java.util.Optional;

/** Text under a content coding. The key is the coding's name in HTTP. */
public enum TextVersion implements Version {
  BROTLI("br"),
  GZIP("gzip");

  private final String coding;

  TextVersion(String coding) {
    this.coding = coding;
  }

  static Optional<TextVersion> parse(String key) {
    return Arrays.stream(values()).filter(version -> version.coding.equals(key)).findFirst();
  }

  @Override
  public String key() {
    return coding;
  }
}
