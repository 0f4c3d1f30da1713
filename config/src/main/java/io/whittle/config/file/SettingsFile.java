package io.whittle.config.file;

import static java.util.Objects.requireNonNull;

import io.whittle.config.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes {@link Settings}. Each method throws {@link SettingsException} for what it cannot use. */
public final class SettingsFile {
  private static final int MOST_BYTES = 3 << 20;

  private SettingsFile() {}

  /** The file, or the defaults when there is none, under the overrides in the environment. */
  public static Settings load(@Nullable Path file, Map<String, String> environment) {
    if (file == null) {
      return parse("", environment);
    }
    String name = file.toString();
    Path folder = requireNonNull(file.toAbsolutePath().resolveSibling(""));
    return bind(Encoding.decode(read(file), name), name, folder, environment);
  }

  public static Settings parse(String yaml) {
    return parse(yaml, Map.of());
  }

  /** Relative paths start at the working directory. */
  public static Settings parse(String yaml, Map<String, String> environment) {
    return bind(yaml, "settings", Path.of("").toAbsolutePath(), environment);
  }

  private static Settings bind(
      String yaml, String name, Path folder, Map<String, String> environment) {
    Node root = YamlReader.read(yaml, line -> name + ":" + line);
    return new Binder(new Scalars(new Locations(folder, environment)), environment).bind(root);
  }

  private static byte[] read(Path file) {
    try (InputStream input = Files.newInputStream(file)) {
      byte[] bytes = input.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw new SettingsException(file.toString(), "", "a config file may be at most 3MB");
      }
      return bytes;
    } catch (NoSuchFileException missing) {
      throw new SettingsException(file.toString(), "", "no such file");
    } catch (AccessDeniedException denied) {
      throw new SettingsException(file.toString(), "", "permission denied");
    } catch (IOException failure) {
      throw new SettingsException(file.toString(), "", "cannot be read: " + failure.getMessage());
    }
  }
}
