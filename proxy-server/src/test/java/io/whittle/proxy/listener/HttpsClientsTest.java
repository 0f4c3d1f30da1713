package io.whittle.proxy.listener;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.whittle.proxy.testing.Browser;
import io.whittle.proxy.testing.Programs;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import io.whittle.proxy.testing.TestAuthority;
import java.io.IOException;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real clients that trust the CA, through a whole Whittle that intercepts. */
class HttpsClientsTest {
  private static final byte[] PHOTO = Samples.photo(1, 1600, 900);
  private static final String PAGE = "<!doctype html><img id=photo src=/photo.jpg>";

  @TempDir static Path folder;
  static TestAuthority whittle;
  @AutoClose static ScriptedOrigin origin;
  @AutoClose static RunningProxy proxy;

  @BeforeAll
  static void start() {
    whittle = TestAuthority.create(folder.resolve("whittle"));
    TestAuthority web = TestAuthority.create(folder.resolve("web"));
    origin =
        ScriptedOrigin.startTls(web.serverContext("origin.test"))
            .route("/", Reply.ok("text/html", PAGE.getBytes(UTF_8)))
            .route("/photo.jpg", Reply.ok("image/jpeg", PHOTO).maxAge(600))
            .route("/chat", HttpsClientsTest::acceptWebSocket);
    proxy =
        RunningProxy.start(
            """

            access: {connect-ports: [%d]}
            tls: {intercept: [origin.test], ca-dir: "%s", trust: ["%s"]}
            """
                .formatted(origin.port(), whittle.folder(), web.pem()));
  }

  /** RFC 6455, section 4.2.2, and then one text frame. */
  private static Reply acceptWebSocket(ScriptedOrigin.Seen request) {
    try {
      String key = request.field("Sec-WebSocket-Key") + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
      byte[] digest = MessageDigest.getInstance("SHA-1").digest(key.getBytes(US_ASCII));
      return Reply.raw(
          "HTTP/1.1 101 Switching\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
              + ("Sec-WebSocket-Accept: " + Base64.getEncoder().encodeToString(digest))
              + "\r\n\r\n\201\005hello");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  private static String url(String path) {
    return origin.url("origin.test", path);
  }

  @Test
  void chromiumLoadsAPageOverHttp2WithAnAdaptedPictureAndAWebSocket() {
    try (Browser browser = Browser.through(proxy.address(), whittle.pem())) {
      browser.userAgent(Browser.ANDROID_PHONE).open(url("/"));

      JsonNode picture = browser.run("performance.getEntriesByName(photo.src)[0].toJSON()");
      String page = "performance.getEntriesByType('navigation')[0].nextHopProtocol";
      String chat =
          "new Promise(heard => new WebSocket(`wss://${location.host}/chat`).onmessage ="
              + " message => heard(message.data))";

      assertThat(browser.run(page).asText()).isEqualTo("h2");
      assertThat(picture.get("nextHopProtocol").asText()).isEqualTo("h2");
      assertThat(picture.get("encodedBodySize").asInt()).isBetween(1000, PHOTO.length / 2);
      assertThat(browser.run("photo.naturalWidth").asInt()).isEqualTo(1600);
      assertThat(browser.run(chat).asText()).isEqualTo("hello");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.1", "2"})
  void curlGetsTheOriginalsBytes(String version) {
    Path file = folder.resolve("curl.jpg");

    String seen =
        Programs.run(
            "curl",
            "-sS",
            "--http" + version,
            "-w",
            "%{http_version}",
            "-o",
            file.toString(),
            "--proxy",
            "127.0.0.1:" + proxy.address().getPort(),
            "--cacert",
            whittle.pem().toString(),
            url("/photo.jpg"));

    assertThat(seen).isEqualTo(version);
    assertThat(file).hasBinaryContent(PHOTO);
  }

  @Test
  void javasClientGetsAnAdaptedPictureAndThenAHit() throws IOException, InterruptedException {
    HttpClient client =
        HttpClient.newBuilder()
            .proxy(ProxySelector.of(proxy.address()))
            .sslContext(whittle.clientContext())
            .build();
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url("/photo.jpg?java")))
            .headers(RunningProxy.PHONE)
            .build();

    HttpResponse<byte[]> first = client.send(request, BodyHandlers.ofByteArray());
    HttpResponse<byte[]> second = client.send(request, BodyHandlers.ofByteArray());

    assertThat(first.version()).isEqualTo(HttpClient.Version.HTTP_2);
    assertThat(first.body().length).isLessThan(PHOTO.length / 2);
    assertThat(second.body()).isEqualTo(first.body());
    assertThat(second.headers().firstValue("whittle-result").orElseThrow()).contains("exact-hit");
  }
}
