package io.whittle.config.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A text file that a setting names, in whichever Unicode encoding it was saved. */
public final class TextFile {
  private TextFile() {}

  /** Whether a part of the text came from bytes that are not valid in the file's encoding. */
  public static boolean damaged(String part) {
    return Encoding.damaged(part);
  }

  /** Throws a {@link SettingsException} that names the setting if the file cannot be read. */
  public static String read(String setting, Path file) {
    try {
      return Encoding.decode(Files.readAllBytes(file), setting + ": " + file);
    } catch (NoSuchFileException missing) {
      throw new SettingsException(setting + ": " + file + " does not exist");
    } catch (IOException e) {
      throw new SettingsException(setting + ": " + file + " cannot be read: " + e);
    }
  }
}
