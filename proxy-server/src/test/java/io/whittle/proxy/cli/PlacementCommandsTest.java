package io.whittle.proxy.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlacementCommandsTest {
  @TempDir Path folder;

  @Test
  void solvesAProblemFile() throws IOException {
    Path file = problem("{'frequency': [[0, 0, 0], [2, 1, 2]], 'links': [1, 1], 'transcode': 1}");

    assertThat(CommandRun.of("plan", "path", file, "--json").out())
        .startsWith("{\"cost\":3,\"optimal\":true,\"versions\":[2,0]");
    assertThat(CommandRun.of("plan", "path", file).out())
        .contains("node 0 keeps version 2", "Cost: 3 (optimal)", "MV: ");
  }

  @Test
  void aMalformedProblemIsBadInput() throws IOException {
    Path file = problem("{'frequency': [1], 'link': 1, 'transcode': 1, 'keep': -1}");

    CommandRun run = CommandRun.of("plan", "versions", file);

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).startsWith("whittle: " + file + ": keep: expected a whole number");
  }

  @ParameterizedTest
  @CsvSource({
    "plan proxies, give either a FILE",
    "plan proxies --fleet 2, fleet.redis is not set",
    "agent, fleet.redis is not set",
    "simulate path --size 1GB, --size must be a percentage",
    "simulate proxies --count 401, --count must be from 1 to 400"
  })
  void saysWhatIsMissingOrOutOfRange(String command, String message) {
    CommandRun run = CommandRun.of((Object[]) command.split(" "));

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @Test
  void writesAReportWithAChartForEachMeasure() throws IOException {
    Path report = folder.resolve("report.html");

    CommandRun run =
        CommandRun.of("simulate", "proxies", "--servers", 2, "--count", "5,9", "--report", report);

    assertThat(run.out()).contains("solver", "random", "Any-version hits");
    assertThat(report).content().contains("<svg", "Delay saved (%)", "Server load (%)");
  }

  private Path problem(String json) throws IOException {
    return Files.writeString(folder.resolve("problem.json"), json.replace('\'', '"'));
  }
}
