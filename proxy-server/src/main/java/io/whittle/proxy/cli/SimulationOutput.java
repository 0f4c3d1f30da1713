package io.whittle.proxy.cli;

import io.whittle.simulator.report.Progress;
import io.whittle.simulator.report.Report;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where the progress and the results of a simulation go. */
final class SimulationOutput {
  @Option(names = "--json", description = "Prints JSON in place of a table.")
  private boolean json;

  @Option(names = "--report", paramLabel = "FILE.html", description = "Also writes charts there.")
  private @Nullable Path reportFile;

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  /** Call it before the run: it refuses a report that could not be written after it. */
  Progress progress() {
    if (reportFile != null && !canWrite(reportFile.toAbsolutePath())) {
      throw CommandFailure.badInput(
          "cannot write the report " + reportFile + "; name a file in a folder open to you");
    }
    return new Progress(spec.commandLine().getErr()::println, InstantSource.system());
  }

  void print(String asJson, String asText, Report report) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    out.print(json ? asJson + "\n" : asText);
    out.flush();
    if (reportFile != null) {
      Files.writeString(reportFile, report.html());
    }
  }

  private static boolean canWrite(Path file) {
    if (Files.exists(file)) {
      return Files.isWritable(file) && !Files.isDirectory(file);
    }
    Path folder = file.getParent();
    return folder != null && Files.isDirectory(folder) && Files.isWritable(folder);
  }
}
