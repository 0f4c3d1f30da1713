package io.whittle.proxy.cli;

import io.whittle.config.file.SettingsException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. It exits with 2 for bad input, and with 1 for any other failure. */
@Command(
    name = "whittle",
    description = "An HTTP caching proxy that cuts media down to what each device needs.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Release.class,
    subcommands = {
      ServeCommand.class,
      CheckCommand.class,
      CaCommand.class,
      PlanCommand.class,
      AgentCommand.class,
      DemoCommand.class,
      TranscodeCommand.class,
      PurgeCommand.class,
      SimulateCommand.class,
    })
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Main::misused)
        .setExecutionExceptionHandler(Main::failed);
  }

  private static int misused(ParameterException mistake, String[] arguments) {
    CommandLine command = mistake.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("whittle: " + mistake.getMessage());
    UnmatchedArgumentException.printSuggestions(mistake, err);
    if (command.getSubcommands().isEmpty()) {
      err.println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
    } else {
      command.usage(err);
    }
    return CommandLine.ExitCode.USAGE;
  }

  /** What a user can mend gets one line. Anything else is a bug, and keeps its stack trace. */
  private static int failed(Exception failure, CommandLine command, ParseResult parsed)
      throws Exception {
    Exception cause = failure instanceof UncheckedIOException io ? io.getCause() : failure;
    int exitCode;
    if (cause instanceof CommandFailure named) {
      exitCode = named.exitCode();
    } else if (cause instanceof SettingsException || cause instanceof NoSuchFileException) {
      exitCode = CommandLine.ExitCode.USAGE;
    } else if (cause instanceof IOException) {
      exitCode = CommandLine.ExitCode.SOFTWARE;
    } else {
      throw failure;
    }
    command.getErr().println("whittle: " + cause.getMessage() + suffix(cause));
    return exitCode;
  }

  /** The JDK gives these two no message but the path. */
  private static String suffix(Exception cause) {
    if (cause instanceof NoSuchFileException) {
      return ": no such file";
    }
    return cause instanceof AccessDeniedException ? ": permission denied" : "";
  }

  /** The version in the jar's manifest. */
  static final class Release implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"whittle " + (version == null ? "(unpackaged)" : version)};
    }
  }
}
