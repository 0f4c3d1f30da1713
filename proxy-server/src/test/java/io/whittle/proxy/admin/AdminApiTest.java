package io.whittle.proxy.admin;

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
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdminApiTest {
  private static final String[] JSON = {"Content-Type", "application/json"};

  private static ScriptedOrigin origin;
  private static RunningProxy proxy;

  @BeforeAll
  static void start() {
    origin = ScriptedOrigin.start();
    origin.otherwise(
        seen -> Reply.ok("text/html", "<script>alert(1)</script>".getBytes(UTF_8)).maxAge(60));
    proxy =
        RunningProxy.start(
            "sites: [{listen: '127.0.0.1:0', origin: '%s'}]".formatted(origin.url("")));
  }

  @AfterAll
  static void stop() throws Exception {
    proxy.close();
    origin.close();
  }

  @Test
  void reportsHealthAndRefusesUnknownRoutes() {
    assertThat(get("/healthz").status()).isEqualTo(200);
    await().until(() -> get("/readyz").status() == 200);
    assertThat(get("/metrics").text()).contains("whittle_cache_capacity_bytes");
    assertThat(get("/metrics/more").status()).isEqualTo(404);
    assertThat(get("/api/purge").status()).isEqualTo(405);
  }

  @Test
  void purgesOneUrlOrAPrefix() throws IOException {
    List<String> urls = Stream.of("/a/1", "/a/2", "/a/3", "/b").map(AdminApiTest::store).toList();
    assertThat(json(purge(urls.get(0), false, JSON)).get("purged").asInt()).isEqualTo(1);
    assertThat(proxy.stored(urls.get(1))).hasSize(1);
    assertThat(json(purge(origin.url("/a/"), true, JSON)).get("purged").asInt()).isEqualTo(2);
    assertThat(urls)
        .map(url -> proxy.get(url).result("outcome"))
        .containsExactly("miss", "miss", "miss", "exact-hit");
  }

  @Test
  void purgesASiteByItsPublicUrl() throws IOException {
    InetSocketAddress site = proxy.whittle().siteAddresses().get(0);
    RawClient.fetch(site, "/site");
    await().until(() -> !proxy.stored(origin.url("/site")).isEmpty());
    Received answer = purge("http://www.example:" + site.getPort() + "/site", false, JSON);
    assertThat(json(answer).get("purged").asInt()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "Content-Type: text/plain, 415",
    "Content-Type: application/json|Origin: http://other.test, 403",
    "Content-Type: application/json|Origin: null, 403",
    "Content-Type: application/json|Sec-Fetch-Site: same-site, 403",
    "Content-Type: application/json|Host: other.test|Origin: http://other.test, 403"
  })
  void whatAnotherSitesPageCanSendChangesNothing(String fields, int status) {
    String url = store("/kept");
    assertThat(purge(url, false, fields.split(": |\\|")).status()).isEqualTo(status);
    assertThat(proxy.stored(url)).hasSize(1);
  }

  @Test
  void aBadOrderIsExplained() {
    assertThat(purge("example.com/a", false, JSON).text()).contains("whole http");
    assertThat(post(proxy, "/api/purge", "{", JSON).status()).isEqualTo(400);
    assertThat(post(proxy, "/api/purge", "", JSON).status()).isEqualTo(400);
    assertThat(post(proxy, "/api/purge", " ".repeat(66_000), JSON).status()).isEqualTo(413);
  }

  @Test
  void aQueryStaysHiddenAndOriginContentIsOnlyADownload() throws IOException {
    store("/page?secret=1");
    await().until(() -> get("/api/requests").text().contains("/page?"));
    assertThat(get("/api/requests").text()).doesNotContain("secret");
    String id = json(get("/api/requests")).get(0).get("id").asText();
    Received resource = get("/api/resource?id=" + id);
    assertThat(resource.text()).doesNotContain("secret");
    String version = json(resource).at("/versions/0/id").asText();
    Received body = get("/api/body?id=" + id + "&version=" + version);
    assertThat(body.text()).isEqualTo("<script>alert(1)</script>");
    assertThat(body.field("Content-Type")).isEqualTo("application/octet-stream");
    assertThat(body.field("Content-Disposition")).isEqualTo("attachment");
    assertThat(body.field("Content-Security-Policy")).startsWith("sandbox");
  }

  @Test
  void readsAVersionThatIsTooLargeForMemory() throws IOException {
    byte[] large = Samples.noise(1, 5 << 20);
    origin.route("/large", Reply.ok("application/zip", large).maxAge(60));
    String query = "?url=" + store("/large");
    String version = json(get("/api/resource" + query)).at("/versions/0/id").asText();
    assertThat(get("/api/body" + query + "&version=" + version).body()).isEqualTo(large);
  }

  @Test
  void beyondLoopbackTheGuardedRoutesNeedAToken() throws IOException {
    try (RunningProxy open = RunningProxy.start()) {
      // The guard goes by the setting, so the socket itself can stay on loopback.
      open.reload("admin: {listen: '0.0.0.0:0'}");
      assertThat(post(open, "/api/reload", "", JSON).text()).contains("needs admin.token");
      assertThat(RawClient.fetch(admin(open), "/api/requests").status()).isEqualTo(403);
      assertThat(RawClient.fetch(admin(open), "/api/status").status()).isEqualTo(200);
      open.reload("admin: {listen: '0.0.0.0:0', token: sesame}");
      assertThat(post(open, "/api/reload", "", JSON).status()).isEqualTo(401);
      assertThat(post(open, "/api/reload", "", "Authorization", "Bearer sesam").status())
          .isEqualTo(401);
      assertThat(post(open, "/api/reload", "", "Authorization", "Bearer sesame").status())
          .isEqualTo(200);
    }
  }

  private static String store(String path) {
    String url = origin.url(path);
    proxy.get(url);
    await().until(() -> !proxy.stored(url).isEmpty());
    return url;
  }

  private static Received purge(String url, boolean prefix, String... fields) {
    return post(
        proxy, "/api/purge", "{\"url\": \"%s\", \"prefix\": %s}".formatted(url, prefix), fields);
  }

  private static Received post(RunningProxy to, String path, String body, String... fields) {
    try (RawClient client = RawClient.connect(admin(to))) {
      return client.request("POST", path, body.getBytes(UTF_8), fields);
    }
  }

  private static Received get(String path) {
    return RawClient.fetch(admin(proxy), path);
  }

  private static InetSocketAddress admin(RunningProxy of) {
    return of.whittle().adminAddress();
  }

  private static JsonNode json(Received answer) throws IOException {
    return new ObjectMapper().readTree(answer.body());
  }
}
