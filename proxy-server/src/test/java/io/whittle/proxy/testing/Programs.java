package io.whittle.proxy.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.opentest4j.TestAbortedException;

/** Outside programs that tests drive. A missing one skips the test, or fails it under CI=true. */
public final class Programs {
  private Programs() {}

  /** The first of these names that is on the PATH or in a system folder. */
  public static Path require(String... names) {
    String folders = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
    for (String name : names) {
      for (String folder : folders.split(File.pathSeparator, -1)) {
        Path program = Path.of(folder, name);
        if (Files.isRegularFile(program) && Files.isExecutable(program)) {
          return program;
        }
      }
    }
    throw missing(names[0] + " is not installed");
  }

  /** What to throw for want of something that .ci/run installs. */
  public static RuntimeException missing(String message) {
    return "true".equals(System.getenv("CI"))
        ? new IllegalStateException(message)
        : new TestAbortedException(message);
  }

  /** Runs a program, which must succeed, and returns what it printed on both streams. */
  public static String run(String name, String... arguments) {
    List<String> command = new ArrayList<>(List.of(require(name).toString()));
    command.addAll(List.of(arguments));
    try {
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      builder.environment().keySet().removeIf(key -> key.matches("(?i).*_proxy"));
      Process process = builder.start();
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.onExit().join().exitValue()).as("%s%n%s", command, output).isZero();
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
