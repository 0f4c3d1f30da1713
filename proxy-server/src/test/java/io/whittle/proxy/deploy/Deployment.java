package io.whittle.proxy.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.awaitility.core.ConditionFactory;

/**
 * What must hold of a deployed Whittle, be it processes or containers. Its fleet name is {@link
 * #NODE}, and Prometheus scrapes it with {@link #prometheusConfig}.
 *
 * @param originHost the name by which Whittle reaches the origin
 */
record Deployment(
    InetSocketAddress proxy,
    InetSocketAddress admin,
    InetSocketAddress prometheus,
    InetSocketAddress redis,
    ScriptedOrigin origin,
    String originHost) {

  static final String NODE = "deployed-node";
  static final Path DOCKER = Path.of("../docker").toAbsolutePath().normalize();

  private static final byte[] PHOTO = Samples.photo(1, 1400, 500);

  static ConditionFactory patiently() {
    return await().atMost(Duration.ofSeconds(90)).ignoreException(UncheckedIOException.class);
  }

  static String prometheusConfig(String target, Path rules) {
    return """
        global: {scrape_interval: 1s}
        rule_files: ['%s']
        scrape_configs: [{job_name: whittle, static_configs: [{targets: ['%s']}]}]
        """
        .formatted(rules, target);
  }

  void assertAdaptsAPicture(String path) {
    patiently().until(() -> RawClient.fetch(admin, "/readyz").status() == 200);
    origin.route(path, Reply.ok("image/jpeg", PHOTO).maxAge(600));
    String url = origin.url(originHost, path);
    Received first = RawClient.fetch(proxy, url, RunningProxy.PHONE);
    assertThat(first.body().length).as("%s", first).isBetween(1, PHOTO.length / 2);
    assertThat(RawClient.fetch(proxy, url, RunningProxy.PHONE).result("outcome"))
        .isEqualTo("exact-hit");
    assertThat(RawClient.fetch(proxy, url).body()).isEqualTo(PHOTO);
  }

  void assertJoinsTheFleet() {
    patiently()
        .untilAsserted(
            () -> {
              try (RawClient client = RawClient.connect(redis)) {
                assertThat(client.send("KEYS *\r\nQUIT\r\n").readText(1 << 16)).contains(NODE);
              }
            });
  }

  /** A rate needs traffic between two scrapes, so the traffic waits for the first. */
  void assertEveryGrafanaQueryReturnsData() throws IOException {
    patiently().until(() -> hasData("up{job=\"whittle\"} == 1"));
    assertAdaptsAPicture("/for-grafana.jpg");
    Path dashboard = DOCKER.resolve("grafana/dashboards/whittle.json");
    List<String> queries = new ObjectMapper().readTree(dashboard.toFile()).findValuesAsText("expr");
    assertThat(queries).hasSizeGreaterThan(10);
    for (String query : queries) {
      patiently().alias(query).until(() -> hasData(query.replaceAll("\\$__\\w+", "5m")));
    }
    assertThat(hasData("whittle_no_such_metric")).isFalse();
  }

  private boolean hasData(String query) throws IOException {
    Received answer =
        RawClient.fetch(prometheus, "/api/v1/query?query=" + URLEncoder.encode(query, UTF_8));
    return answer.status() == 200
        && new ObjectMapper()
            .readTree(answer.body()).at("/data/result").findValues("value").stream()
                .map((JsonNode sample) -> sample.get(1).asText())
                .anyMatch(value -> !value.equals("NaN"));
  }
}
