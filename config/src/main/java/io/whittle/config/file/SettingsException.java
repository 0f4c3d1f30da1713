package io.whittle.config.file;

/** The settings cannot be used. The message names the place, the key and the cause. */
public final class SettingsException extends RuntimeException {
  /** For a file that a setting names. */
  public SettingsException(String message) {
    super(message);
  }

  SettingsException(String place, String key, String problem) {
    super(place + ": " + (key.isEmpty() ? "" : key + ": ") + problem);
  }
}
