package io.whittle.proxy.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.config.Reason;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.net.Transport;
import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.Reply.Framing;
import io.whittle.proxy.testing.ScriptedOrigin;
import io.whittle.proxy.testing.ScriptedOrigin.Seen;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordinary HTTP/1 traffic, from a client through both halves of the transport to an origin. */
class RelayTest {
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();
  @AutoClose final BareProxy proxy = BareProxy.start("");
  @AutoClose final RawClient client = proxy.connect();

  static byte[] randomBytes(int count) {
    byte[] bytes = new byte[count];
    new Random(count).nextBytes(bytes);
    return bytes;
  }

  @ParameterizedTest
  @EnumSource(names = {"LENGTH", "CHUNKED", "CLOSE"})
  void relaysEachKindOfBodyAndKeepsTheClientsConnection(Framing framing) {
    byte[] body = randomBytes(3_000_000);
    origin.route("/big", Reply.ok("application/octet-stream", body).framing(framing));

    for (int i = 0; i < 2; i++) {
      Received response = client.get(origin.url("/big"));
      assertThat(response.complete()).isTrue();
      assertThat(Arrays.equals(response.body(), body)).isTrue();
    }
    assertThat(origin.connections()).isEqualTo(framing == Framing.CLOSE ? 2 : 1);
    assertThat(proxy.fetchedBytes()).isEqualTo(2L * body.length);
  }

  @Test
  void aClientThatHalfClosesGetsAllOfALargeBody() {
    CountDownLatch release = new CountDownLatch(1);
    origin.route("/", Reply.ok("a/b", new byte[16 << 20]).stallAt(1, release));

    Received head = client.begin("GET", origin.url("/")).shutdownOutput().readHead();
    release.countDown();
    await().until(() -> proxy.fetchedBytes() > 1 << 20);

    assertThat(client.readBody(head).complete()).isTrue();
  }

  @Test
  void worksOnThePortableTransport() {
    origin.route("/", Reply.ok("hello"));
    try (BareProxy portable = new BareProxy(Transport.startPortable(), "")) {
      assertThat(portable.get(origin.url("/")).text()).isEqualTo("hello");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"POST", "PUT", "PATCH", "DELETE", "PROPFIND", "GET"})
  void forwardsEveryMethodWithItsBody(String method) {
    byte[] body = randomBytes(700_000);
    origin.route("/echo", seen -> Reply.ok("a/b", seen.body()));

    Received response = client.request(method, origin.url("/echo?q=%20&é"), body);

    assertThat(Arrays.equals(response.body(), body)).isTrue();
    assertThat(origin.lastRequest().method()).isEqualTo(method);
    assertThat(origin.lastRequest().target()).isEqualTo("/echo?q=%20&é");
  }

  @Test
  void forwardsAChunkedUploadAndStatesTheLengthOfAnEmptyPost() {
    origin.route("/", Reply.status(204));

    client.begin("POST", origin.url("/"), "Transfer-Encoding", "chunked");
    client.send("3;note=x\r\nabc\r\n2\r\nde\r\n0\r\nTrailer-Field: x\r\n\r\n");
    assertThat(client.read().fields().has("Content-Length")).isFalse();
    assertThat(origin.lastRequest().text()).isEqualTo("abcde");

    client.request("POST", origin.url("/"), null);
    assertThat(origin.lastRequest().field("Content-Length")).isEqualTo("0");
  }

  @Test
  void dropsHopByHopFieldsAndAddsViaBothWays() {
    origin.route(
        "/",
        Reply.ok("x").field("Connection", "X-Hop").field("X-Hop", "1").field("Via", "1.1 cdn"));

    Received response =
        client.get(
            origin.url("/"),
            "Host",
            "elsewhere.test",
            "Connection",
            "X-Private, Upgrade",
            "X-Private",
            "1",
            "Upgrade",
            "h2c",
            "Proxy-Authorization",
            "Basic eDp5",
            "Via",
            "1.0 first",
            "X-Kept",
            "é");

    Seen seen = origin.lastRequest();
    assertThat(seen.fields().without("Via").toString())
        .isEqualTo("Host: 127.0.0.1:" + origin.port() + "\r\nX-Kept: é\r\n");
    assertThat(seen.field("Via")).matches("1.0 first, 1.1 whittle-\\w{8}");
    assertThat(response.field("Via")).matches("1.1 cdn, 1.1 whittle-\\w{8}");
    assertThat(response.field("X-Hop")).isNull();
  }

  @Test
  void answersHeadAndNotModifiedWithoutABody() {
    origin.route("/", Reply.ok("hello").field("ETag", "\"a\"").conditionals());

    assertThat(client.request("HEAD", origin.url("/"), null).field("Content-Length"))
        .isEqualTo("5");
    assertThat(client.get(origin.url("/"), "If-None-Match", "\"a\"").status()).isEqualTo(304);
    assertThat(client.get(origin.url("/")).text()).isEqualTo("hello");
    assertThat(origin.connections()).isEqualTo(1);
  }

  @Test
  void keepsPipelinedAnswersInOrder() {
    CountDownLatch release = new CountDownLatch(1);
    origin.route("/slow", Reply.ok("slow").stallAt(Reply.BEFORE_HEAD, release));
    origin.route("/quick", Reply.ok("quick"));

    client.begin("GET", origin.url("/slow")).begin("GET", origin.url("/quick"));
    client.begin("GET", "http://10.0.0.1:0/").shutdownOutput();
    await().until(() -> origin.requests().size() == 1);
    release.countDown();

    assertThat(client.read().text()).isEqualTo("slow");
    assertThat(client.read().text()).isEqualTo("quick");
    assertThat(client.read().status()).isEqualTo(400);
    assertThat(client.ended()).isTrue();
  }

  @Test
  void answersThousandsOfPipelinedRequestsWithoutRecursion() {
    proxy.answerWith(
        exchange ->
            exchange.respond(Response.text(200, Reason.DENIED, exchange.request().url().target())));
    String requests =
        IntStream.range(0, 3000)
            .mapToObj(i -> "GET http://a/" + i + " HTTP/1.1\r\nHost: a\r\n\r\n")
            .collect(Collectors.joining());

    CompletableFuture<?> sending = CompletableFuture.runAsync(() -> client.send(requests));

    for (int i = 0; i < 3000; i++) {
      assertThat(client.read().text()).isEqualTo("/" + i + "\n");
    }
    sending.join();
  }

  @Test
  void keepsNoConnectionWithAnHttp10Client() {
    origin.route("/", Reply.ok("sized"));

    client.send("GET " + origin.url("/") + " HTTP/1.0\r\nConnection: keep-alive\r\n\r\n");

    assertThat(client.read().field("Connection")).isEqualTo("close");
    assertThat(client.ended()).isTrue();
  }

  @Test
  void givesAnHttp10ClientNeitherChunksNorInterimResponses() {
    origin.route("/", Reply.ok("hello").framing(Framing.CHUNKED).interim(103, "Link", "</a>"));

    Received response = client.send("GET " + origin.url("/") + " HTTP/1.0\r\n\r\n").read();

    assertThat(response.text()).isEqualTo("hello");
    assertThat(response.complete()).isTrue();
    assertThat(response.interim()).isEmpty();
    assertThat(response.field("Transfer-Encoding")).isNull();
    assertThat(origin.lastRequest().field("Via")).startsWith("1.0 whittle-");
  }

  @Test
  void passesInterimResponsesOn() {
    origin.route("/", Reply.ok("x").interim(102).interim(103, "Link", "</a.css>"));

    List<Received> interim = client.get(origin.url("/")).interim();

    assertThat(interim).extracting(Received::status).containsExactly(102, 103);
    assertThat(interim.get(1).field("Link")).isEqualTo("</a.css>");
  }

  @Test
  void sendsContinueOnlyWhenTheBodyIsWanted() {
    origin.route("/", seen -> Reply.ok(seen.text()));

    client.begin("PUT", origin.url("/"), "Expect", "100-continue", "Content-Length", "2");
    assertThat(client.readAnyHead().status()).isEqualTo(100);
    assertThat(client.send("ok").read().text()).isEqualTo("ok");

    client.begin("PUT", "http://unknown.test/", "Expect", "100-continue", "Content-Length", "2");
    Received refusal = client.read();
    assertThat(refusal.interim()).isEmpty();
    assertThat(refusal.field("Connection")).isEqualTo("close");
  }

  @Test
  void countsMaxForwardsDown() {
    origin.otherwise(seen -> Reply.ok("origin"));

    client.request("OPTIONS", origin.url(""), null, "Max-Forwards", "3");
    Received trace =
        client.request("TRACE", origin.url("/"), null, "Max-Forwards", "0", "Cookie", "secret");

    assertThat(origin.requests()).singleElement().extracting(Seen::target).isEqualTo("*");
    assertThat(origin.lastRequest().field("Max-Forwards")).isEqualTo("2");
    assertThat(trace.text()).startsWith("TRACE http://").doesNotContain("secret");
    assertThat(client.request("OPTIONS", "*", null).field("Allow")).contains("GET");
  }

  @Test
  void recordsEachExchange() {
    origin.route("/", Reply.ok("hello"));

    client.request("POST", origin.url("/"), new byte[3], "User-Agent", "test");

    assertThat(proxy.entries(1))
        .singleElement()
        .extracting("userAgent", "url", "status", "contentType", "bytesIn", "bytesOut", "complete")
        .containsExactly("test", origin.url("/"), 200, "text/plain", 3L, 5L, true);
  }

  @Test
  void aStopLetsTheExchangeInFlightFinish() {
    CountDownLatch release = new CountDownLatch(1);
    origin.route("/", Reply.ok("hello").stallAt(2, release));
    Received head = client.begin("GET", origin.url("/")).readHead();

    try (RawClient idle = proxy.connect()) {
      idle.request("OPTIONS", "*", null);
      CompletableFuture<?> stop =
          CompletableFuture.runAsync(() -> proxy.listeners().stop(Duration.ofMinutes(1)));
      assertThat(idle.ended()).isTrue();
      assertThat(stop).isNotDone();
      release.countDown();

      assertThat(client.readBody(head).text()).isEqualTo("hello");
      assertThat(stop).succeedsWithin(Duration.ofSeconds(20));
    }
  }

  @Test
  void aContinueThatNobodyAskedForIsPassedOn() {
    origin.route("/", Reply.ok("x").interim(100));

    assertThat(client.get(origin.url("/")).interim())
        .extracting(Received::status)
        .containsExactly(100);
  }

  @Test
  void expectIsAList() {
    origin.route("/", Reply.ok("x"));

    assertThat(client.get(origin.url("/"), "Expect", "").status()).isEqualTo(200);
    assertThat(client.get(origin.url("/"), "Expect", "100-Continue,").status()).isEqualTo(200);
    assertThat(client.get(origin.url("/"), "Expect", "100-continue, tea").status()).isEqualTo(417);
  }

  @Test
  void aDemandToUpgradeKeepsItsProtocolsAndNoTrailersAreAnnounced() {
    origin.route(
        "/",
        Reply.status(426)
            .field("Upgrade", "websocket")
            .field("Connection", "Upgrade")
            .field("Trailer", "Server-Timing"));

    Received demand = client.get(origin.url("/"));

    assertThat(demand.field("Upgrade")).isEqualTo("websocket");
    assertThat(demand.field("Connection")).isEqualTo("upgrade");
    assertThat(demand.field("Trailer")).isNull();
  }
}
