package io.whittle.proxy.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
  @TempDir Path folder;

  @Test
  void oneSizeAndPolicyGiveOneObject() throws IOException {
    Path trace = Files.writeString(folder.resolve("t"), "1 a 10\n2 b 10\n3 a 10\n4 c 10\n5 b 10\n");
    JsonNode result =
        json("cache --size 20 --policy LRU --latency 50 --speed 1e9 --trace " + trace);
    assertThat(result.path("requests").asInt()).isEqualTo(5);
    assertThat(result.path("hits").asInt()).isEqualTo(1);
    assertThat(result.path("byte_hits").asInt()).isEqualTo(10);
    assertThat(result.path("reward").asDouble()).isBetween(50.0, 50.001);
    assertThat(result.path("mean_cost").asDouble()).isBetween(40.0, 40.001);
  }

  @Test
  void aGeneratedRunFollowsItsSeedAndTheSettingsOfAcc() throws IOException {
    String run = "cache --requests 2000 --objects 300 --policy acc,lru --size 5%,1MB";
    JsonNode usual = json(run);
    assertThat(usual).hasSize(4).isEqualTo(json(run + " --acc-aging true --acc-frequency true"));
    for (String change :
        List.of(
            "--seed 2", "--acc-aging false", "--acc-frequency false", "--acc-delay per-object")) {
      assertThat(json(run + " " + change)).as(change).isNotEqualTo(usual);
    }
  }

  @ParameterizedTest
  @CsvSource({"cache --objects 50, benefit", "amtrac --videos 50, metadata-only"})
  void aTableIsPrintedAndAReportWritten(String command, String contender) {
    Path report = folder.resolve("report.html");
    CommandRun run = simulate(command + " --requests 300 --report " + report);
    assertThat(run.out()).contains(contender, "16%");
    assertThat(report).content().contains("<polyline", contender).doesNotContain("http", "<script");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cache --policy fifo | must be one of acc, amtrac",
        "cache --size 2,000,000 | commas separate sizes",
        "cache --size 3parsecs | unknown unit",
        "cache --mix 1,2 | five weights",
        "cache --acc-weight 1 | --acc-weight must be above 0",
        "cache --trace missing.log | missing.log: no such file",
        "cache --trace t --skew 1 | --skew is for a generated workload",
        "cache --report no/such/folder.html | cannot write the report",
        "amtrac --cpu 0 | above 0 and at most 100"
      })
  void badInputNamesItsCause(String command, String cause) {
    CommandRun run = simulate(command);
    assertThat(run.err()).contains(cause);
    assertThat(run.exitCode()).isEqualTo(2);
  }

  private static JsonNode json(String command) throws IOException {
    CommandRun run = simulate(command + " --json");
    assertThat(run.exitCode()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out());
  }

  private static CommandRun simulate(String command) {
    return CommandRun.of((Object[]) ("simulate " + command).split(" ", -1));
  }
}
