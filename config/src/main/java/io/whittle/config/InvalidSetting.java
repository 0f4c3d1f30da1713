package io.whittle.config;

/** Thrown by a section whose keys do not fit together. The loader adds the file and the line. */
public final class InvalidSetting extends IllegalArgumentException {
  private final String key;

  /** The key is relative to the section that throws. */
  public InvalidSetting(String key, String message) {
    super(message);
    this.key = key;
  }

  public String key() {
    return key;
  }
}
