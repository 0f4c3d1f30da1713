package io.whittle.proxy.flow;

import static io.whittle.proxy.testing.RunningProxy.PHONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No lost or wrong byte when clients, origins and files misbehave. */
class FaultsTest {
  /** More than the socket buffers take, so that a client that does not read does stall. */
  private static final byte[] BODY = Samples.noise(1, 12_000_000);

  private static final Reply WHOLE = Reply.ok("a/b", BODY).maxAge(60);

  @AutoClose static final RunningProxy proxy = RunningProxy.start("origin: {read-timeout: 3s}");
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();

  private final String url = origin.url("/f");
  private final CountDownLatch go = new CountDownLatch(1);

  @AfterEach
  void leavesNothingBehind() {
    go.countDown();
    proxy.whittle().purge(origin.url("/"), true).join();
    await().until(() -> proxy.cacheDir().resolve("scratch").toFile().list().length == 0);
  }

  private static void assertWhole(Received received) {
    assertThat(received.complete()).isTrue();
    assertThat(Arrays.equals(received.body(), BODY)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theOthersAreServedWhenTheFirstClientLeavesOrStalls(boolean leaves) {
    origin.route("/f", WHOLE.stallAt(100_000, go));
    try (RawClient first = proxy.connect();
        RawClient second = proxy.connect()) {
      Received firstHead = first.begin("GET", url).readHead();
      Received secondHead = second.begin("GET", url).readHead();
      if (leaves) {
        first.reset();
      }
      go.countDown();

      assertWhole(second.readBody(secondHead));
      assertThat(secondHead.field("Cache-Status")).endsWith("collapsed");
      assertThat(proxy.get(url).result("outcome")).isEqualTo("exact-hit");
      if (!leaves) {
        assertWhole(first.readBody(firstHead));
      }
    }
    assertThat(origin.requests()).hasSize(1);
  }

  @Test
  void thoseWhoWaitedForAPersonalResponseFetchTheirOwn() {
    origin.route(
        "/f",
        seen ->
            Reply.ok(seen.field("X-Who"))
                .field("Cache-Control", "private")
                .stallAt(Reply.BEFORE_HEAD, go));
    List<RawClient> clients =
        IntStream.range(0, 20)
            .mapToObj(i -> proxy.connect().begin("GET", url, "X-Who", "c" + i))
            .toList();
    await().until(() -> !origin.requests().isEmpty());
    go.countDown();

    for (int i = 0; i < clients.size(); i++) {
      try (RawClient client = clients.get(i)) {
        assertThat(client.read().text()).isEqualTo("c" + i);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "LENGTH, cut",
    "LENGTH, reset",
    "LENGTH, stall",
    "CHUNKED, cut",
    "CHUNKED, reset",
    "CLOSE, reset"
  })
  void aBodyThatBreaksOffIsNotStoredAndDoesNotLookComplete(Reply.Framing framing, String fault) {
    Reply framed = WHOLE.framing(framing);
    Reply broken =
        switch (fault) {
          case "cut" -> framed.cutAt(700_000);
          case "reset" -> framed.resetAt(700_000);
          default -> framed.stallAt(700_000, go);
        };
    origin.route("/f", broken, WHOLE);

    Received received = proxy.get(url);

    assertThat(received.status() == 502 || !received.complete()).as("%s", received).isTrue();
    assertThat(proxy.stored(url)).isEmpty();
    assertWhole(proxy.get(url));
  }

  @Test
  void aBodyInCrumbsReachesAPhone() {
    String head =
        "HTTP/1.1 200 OK\r\nContent-Type: image/png\r\nTransfer-Encoding: chunked\r\n\r\n";
    origin.route("/f", Reply.raw(head + "1\r\nx\r\n".repeat(3000) + "0\r\n\r\n"));

    assertThat(proxy.get(url, PHONE).text()).isEqualTo("x".repeat(3000));
  }

  @ParameterizedTest
  @ValueSource(strings = {"identity\r\nContent-Length: 3", "br, chunked"})
  void aBodyOfDoubtfulFramingIsABadGateway(String coding) {
    String head = "HTTP/1.1 200 OK\r\nCache-Control: max-age=60\r\nTransfer-Encoding: " + coding;
    origin.route("/f", Reply.raw(head + "\r\n\r\n1\r\nx\r\n0\r\n\r\n"));

    assertThat(proxy.get(url).status()).isEqualTo(502);
  }

  @Test
  void aPictureThatBreaksOffIsABadGateway() {
    byte[] photo = Samples.photo(1, 1200, 800);
    origin.route("/f", Reply.ok("image/jpeg", photo).maxAge(60).cutAt(photo.length / 2));

    Received received = proxy.get(url, PHONE);

    assertThat(received.status()).isEqualTo(502);
    assertThat(received.text()).contains("broke off");
  }

  @ParameterizedTest
  @ValueSource(strings = {"deleted", "shortened", "overwritten", "cleared"})
  void aStoredFileThatIsDamagedIsFetchedAgain(String damage) throws IOException {
    origin.route("/f", WHOLE);
    proxy.get(url);
    assertThat(proxy.get(url).result("outcome")).isEqualTo("exact-hit");

    for (Path file : storedFiles()) {
      boolean body = file.toString().endsWith(".body");
      if (damage.equals("cleared") || (body && damage.equals("deleted"))) {
        Files.delete(file);
      } else if (body) {
        Files.write(file, Samples.noise(2, damage.equals("shortened") ? 1000 : BODY.length));
      }
    }

    assertWhole(proxy.get(url));
    assertThat(proxy.get(url).result("outcome")).isEqualTo("exact-hit");
    assertThat(origin.requests()).hasSize(2);
  }

  private static List<Path> storedFiles() throws IOException {
    try (Stream<Path> all = Files.walk(proxy.cacheDir().resolve("objects"))) {
      return all.sorted(Comparator.reverseOrder())
          .filter(path -> !path.endsWith("objects"))
          .toList();
    }
  }
}
