package io.whittle.proxy.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.whittle.proxy.testing.Programs;
import io.whittle.proxy.testing.RunningProxy;
import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Runs the npm package http-cache-tests against a site. docs/caching.md lists what fails. */
class ConformanceTest {
  private static final Path TOOLS = Path.of("src/test/node").toAbsolutePath();

  /** What the list held at its shortest. Lower this when a test begins to pass; never raise it. */
  private static final int MOST_EXPECTED_FAILURES = 26;

  @Test
  void exactlyTheListedTestsFail() throws Exception {
    Path node = Programs.require("node");
    if (!Files.isDirectory(TOOLS.resolve("node_modules/http-cache-tests"))) {
      throw Programs.missing("http-cache-tests is not installed; run npm ci in " + TOOLS);
    }
    Process suite =
        new ProcessBuilder(
                node.toString(), "--no-warnings", TOOLS.resolve("cache-tests.mjs").toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    JsonNode results;
    try (BufferedReader out = suite.inputReader(UTF_8)) {
      String site =
          "sites: [{listen: '127.0.0.1:0', origin: 'http://127.0.0.1:%s'}]"
              .formatted(out.readLine());
      try (RunningProxy proxy = RunningProxy.startInRealTime(site)) {
        proxy.whittle().workers().ready().join();
        suite
            .outputWriter(UTF_8)
            .append(proxy.whittle().siteAddresses().get(0).getPort() + "\n")
            .flush();
        results = new ObjectMapper().readTree(out.readLine());
      }
    } finally {
      suite.destroy();
    }

    Map<String, String> failed = new TreeMap<>();
    for (String kind : List.of("required", "optimal")) {
      JsonNode failures = results.get(kind).get("failures");
      int total = results.get(kind).get("total").asInt();
      failures.properties().forEach(one -> failed.put(one.getKey(), one.getValue().asText()));
      System.out.printf(
          "http-cache-tests: %d of %d %s tests pass%n", total - failures.size(), total, kind);
    }
    List<String> expected =
        Files.readAllLines(TOOLS.resolve("expected-failures.txt")).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .toList();
    assertThat(results.at("/required/total").asInt()).isEqualTo(157);
    assertThat(results.at("/optimal/total").asInt()).isEqualTo(86);
    assertThat(failed.keySet()).as("%s", failed).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(expected).hasSizeLessThanOrEqualTo(MOST_EXPECTED_FAILURES);
    assertThat(Files.readString(Path.of("../docs/caching.md"))).contains(expected);
  }
}
