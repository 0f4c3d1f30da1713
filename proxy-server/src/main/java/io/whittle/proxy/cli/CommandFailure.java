package io.whittle.proxy.cli;

import picocli.CommandLine.ExitCode;

/** Ends a command with a message for its user, and no stack trace. */
final class CommandFailure extends RuntimeException {
  private final int exitCode;

  CommandFailure(String message) {
    this(message, ExitCode.SOFTWARE);
  }

  private CommandFailure(String message, int exitCode) {
    super(message);
    this.exitCode = exitCode;
  }

  static CommandFailure badInput(String message) {
    return new CommandFailure(message, ExitCode.USAGE);
  }

  int exitCode() {
    return exitCode;
  }
}
