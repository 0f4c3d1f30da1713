package io.whittle.proxy.cli;

import io.whittle.config.Settings;
import io.whittle.config.file.SettingsFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --config} option, for every command that reads settings. */
final class ConfigOption {
  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description = "The YAML config file. WHITTLE_* variables override it.")
  private @Nullable Path file;

  /** Reads the file afresh. */
  Settings load() {
    return SettingsFile.load(file, System.getenv());
  }
}
