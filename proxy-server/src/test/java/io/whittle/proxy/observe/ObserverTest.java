package io.whittle.proxy.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.whittle.config.MediaKind;
import io.whittle.config.Outcome;
import io.whittle.config.file.SettingsFile;
import io.whittle.config.value.Addresses;
import io.whittle.proxy.message.Journal;
import io.whittle.proxy.message.Verdict;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ObserverTest {
  private static final Verdict ADAPTED =
      new Verdict(
          Outcome.TRANSCODE_HIT,
          "saver",
          "w720-jpeg",
          "key",
          "w1080-jpeg",
          null,
          1000,
          100,
          12.5,
          80);

  @TempDir Path folder;
  private final AtomicLong millis = new AtomicLong(1_700_000_000_012L);

  @Test
  void logsJsonWithoutQueriesButTellsThemApart() throws IOException {
    try (Observer observer = start("json")) {
      observer.record(entry("http://h/a?secret=1", "a\"b\\\n\u00e9", 200, 100));
      observer.record(entry("http://h/a?secret=2", null, 200, 100));
      observer.record(entry("http://h/a?secret=1", null, 200, 100));
    }
    List<JsonNode> lines = new ArrayList<>();
    for (String line : Files.readAllLines(folder.resolve("access.log"))) {
      assertThat(line).doesNotContain("secret");
      lines.add(new ObjectMapper().readTree(line));
    }
    JsonNode first = lines.get(0);
    assertThat(first.get("time").asDouble()).isEqualTo(1_700_000_000.012);
    assertThat(first.get("url").asText()).isEqualTo("http://h/a?");
    assertThat(first.get("user_agent").asText()).isEqualTo("a\"b\\\n\u00e9");
    assertThat(first.get("outcome").asText()).isEqualTo("transcode-hit");
    assertThat(first.get("fetch_ms").asDouble()).isEqualTo(12.5);
    assertThat(first.has("reason")).isFalse();
    assertThat(first.get("id"))
        .isEqualTo(lines.get(2).get("id"))
        .isNotEqualTo(lines.get(1).get("id"));
  }

  @Test
  void logsAsSquidDoes() throws IOException {
    try (Observer observer = start("squid, query-strings: true")) {
      observer.record(entry("http://h/a?b c\n", null, 200, 100));
      await()
          .untilAsserted(
              () ->
                  assertThat(folder.resolve("access.log"))
                      .hasContent(
                          "1700000000.012      3 127.0.0.1 TCP_HIT/200 100 GET http://h/a?b%20c%0a"
                              + " - HIER_NONE/- image/jpeg"));
    }
  }

  @Test
  void rotatesTheFile() throws IOException {
    try (Observer observer = start("json, rotate-size: 1KB, keep: 2")) {
      for (int i = 0; i < 30; i++) {
        observer.record(entry("http://h/" + i, null, 200, 100));
        observer.flush();
      }
    }
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("access.log", "access.log.1", "access.log.2");
  }

  @Test
  void saysWhenTheFileCannotBeWritten() throws IOException {
    Files.createDirectory(folder.resolve("access.log"));
    assertThatThrownBy(() -> start("json")).hasMessageContaining("log.file");
  }

  @Test
  void countsOnlyTheSavingsThatReachedTheClient() throws IOException {
    try (Observer observer = start("off")) {
      observer.record(entry("http://h/", null, 200, 100));
      observer.record(entry("http://h/", null, 206, 50));
      observer.record(entry("http://h/", null, 304, 0));
      observer.fetched(7);
      observer.metrics().transcoded(MediaKind.PICTURE, 80);
      assertThat(observer.metrics().scrape())
          .contains(
              "whittle_requests_total{outcome=\"transcode-hit\",profile=\"saver\"} 3",
              "whittle_requests_total{outcome=\"miss\",profile=\"phone\"} 0",
              "whittle_saved_bytes_total{profile=\"saver\"} 1350",
              "whittle_sent_bytes_total{profile=\"saver\"} 150",
              "whittle_fetched_bytes_total 7",
              "whittle_request_duration_seconds_bucket{outcome=\"transcode-hit\",le=\"0.005\"} 3",
              "whittle_transcode_duration_seconds_bucket{kind=\"picture\",le=\"0.1\"} 1");
    }
  }

  @Test
  void historyIsBoundedAndMovesWithTime() throws IOException {
    try (Observer observer = start("off")) {
      for (int i = 0; i < 300; i++) {
        observer.record(entry("http://h/" + i, null, 200, 100));
      }
      observer.flush();
      History history = observer.history();
      assertThat(history.recent()).hasSize(200);
      assertThat(history.recent().get(0).entry().url()).isEqualTo("http://h/299");
      assertThat(history.timeline().get(59).requests()).containsEntry("transcode-hit", 300L);
      millis.addAndGet(Duration.ofMinutes(30).toMillis());
      assertThat(history.timeline()).allMatch(step -> step.sentBytes() == 0);
      assertThat(history.total().savedBytes()).isEqualTo(300 * 900);
    }
  }

  @Test
  void theBacklogRefusesWhatItCannotHold() {
    Backlog backlog = new Backlog();
    Visit large = new Visit(0, entry("x".repeat(1 << 20), null, 200, 100));
    assertThat(IntStream.range(0, 100).filter(i -> backlog.offer(large)).count()).isEqualTo(16);
    assertThat(backlog.take()).hasSize(16);
    assertThat(backlog.offer(large)).isTrue();
  }

  private Observer start(String format) throws IOException {
    String yaml = "log: {file: '%s', format: %s}".formatted(folder.resolve("access.log"), format);
    return Observer.start(SettingsFile.parse(yaml).log(), () -> Instant.ofEpochMilli(millis.get()));
  }

  private static Journal.Entry entry(String url, String userAgent, int status, long sent) {
    InetAddress client = Addresses.parse("127.0.0.1");
    return new Journal.Entry(
        client,
        null,
        userAgent,
        "GET",
        url,
        status,
        "image/jpeg; a=b",
        100,
        0,
        sent,
        3_000_000,
        sent == 100,
        ADAPTED);
  }
}
