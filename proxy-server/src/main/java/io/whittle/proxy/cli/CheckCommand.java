package io.whittle.proxy.cli;

import io.whittle.config.Settings;
import io.whittle.config.file.SettingsText;
import io.whittle.proxy.listener.Listeners;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "check", description = "Validates the config, and prints the settings in force.")
final class CheckCommand implements Runnable {
  @Mixin private final ConfigOption config = new ConfigOption();

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  private CommandSpec spec;

  @Override
  public void run() {
    Settings settings = config.load();
    Listeners.checkFiles(settings);
    PrintWriter out = spec.commandLine().getOut();
    out.print(SettingsText.of(settings));
    out.flush();
  }
}
