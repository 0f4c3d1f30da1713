package io.whittle.proxy.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.message.Journal;
import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.Reply.Framing;
import io.whittle.proxy.testing.ScriptedOrigin;
import io.whittle.proxy.testing.TestAuthority;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * HTTP/2 on both sides. Java's client talks to an intercepting proxy, whose origin is a second
 * node's site, and behind that stands the scripted origin.
 */
class Http2Test {
  @TempDir static Path folder;
  static TestAuthority authority;

  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();
  @AutoClose BareProxy site;
  @AutoClose BareProxy proxy;
  HttpClient client;

  @BeforeAll
  static void makeAuthority() {
    authority = TestAuthority.create(folder);
  }

  @BeforeEach
  void start() {
    site =
        BareProxy.start(
            "limits: {streams-per-connection: 4}\nsites: [{listen: '127.0.0.1:0', origin: '%s', tls: %s}]"
                .formatted(origin.url(""), authority.listenerTls("origin.test")));
    proxy =
        BareProxy.start(
            "tls: {intercept: ['*'], ca-dir: '%s', trust: ['%s']}\n"
                    .formatted(folder, authority.pem())
                + BareProxy.tunnelsTo(site.site().getPort()));
    client =
        HttpClient.newBuilder()
            .proxy(ProxySelector.of(proxy.address()))
            .sslContext(authority.clientContext())
            .build();
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(
        URI.create("https://origin.test:" + site.site().getPort() + path));
  }

  private CompletableFuture<HttpResponse<byte[]>> send(HttpRequest.Builder request) {
    return client.sendAsync(request.build(), BodyHandlers.ofByteArray());
  }

  @Test
  void largeBodiesGoBothWaysOverOneConnection() {
    byte[] body = RelayTest.randomBytes(3_000_000);
    origin.route("/echo", seen -> Reply.ok("a/b", seen.body()).framing(Framing.CHUNKED));

    for (HttpRequest.BodyPublisher upload :
        List.of(
            BodyPublishers.ofByteArray(body),
            BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)))) {
      HttpResponse<byte[]> response = send(request("/echo").POST(upload)).join();
      assertThat(response.version()).isEqualTo(HttpClient.Version.HTTP_2);
      assertThat(Arrays.equals(response.body(), body)).isTrue();
    }

    assertThat(origin.lastRequest().field("Via")).matches("2 whittle-\\w+, 2 whittle-\\w+");
    assertThat(site.listeners().connections()).isEqualTo(1);
    assertThat(proxy.entries(2)).allMatch(Journal.Entry::complete);
  }

  @Test
  void bodilessAnswersKeepTheirMeaning() {
    origin.route("/", Reply.ok("hello").field("ETag", "\"a\"").conditionals());

    HttpResponse<byte[]> head = send(request("/").method("HEAD", BodyPublishers.noBody())).join();

    assertThat(head.headers().firstValue("content-length")).hasValue("5");
    assertThat(send(request("/").header("If-None-Match", "\"a\"")).join().statusCode())
        .isEqualTo(304);
  }

  @Test
  void stalledStreamsHoldUpNobodyAndAFullConnectionGetsASecond() {
    CountDownLatch release = new CountDownLatch(1);
    origin.route("/slow", Reply.ok("slow").stallAt(2, release)).route("/", Reply.ok("quick"));
    send(request("/")).join();

    List<CompletableFuture<HttpResponse<byte[]>>> slow =
        IntStream.range(0, 4).mapToObj(i -> send(request("/slow"))).toList();
    await().until(() -> origin.requests("/slow").size() == 4);

    assertThat(send(request("/")).join().body()).asString().isEqualTo("quick");
    assertThat(site.listeners().connections()).isEqualTo(2);
    release.countDown();
    assertThat(slow).allSatisfy(one -> assertThat(one.join().body()).asString().isEqualTo("slow"));
  }

  @ParameterizedTest
  @EnumSource(names = {"LENGTH", "CHUNKED"})
  void aCutOffBodyResetsItsStreamAlone(Framing framing) {
    origin.route("/cut", Reply.ok("0123456789").framing(framing).cutAt(4)).route("/", Reply.ok(""));

    assertThatThrownBy(() -> send(request("/cut")).join()).hasCauseInstanceOf(IOException.class);
    assertThat(send(request("/")).join().statusCode()).isEqualTo(200);
    assertThat(site.listeners().connections()).isEqualTo(1);
  }

  @Test
  void aReaderThatPausesHoldsTheOriginBackAndOneThatLeavesEndsTheFetch() throws Exception {
    origin.route("/big", Reply.ok("a/b", new byte[96 << 20])).route("/", Reply.ok("quick"));

    try (InputStream body =
        client.send(request("/big").build(), BodyHandlers.ofInputStream()).body()) {
      assertThat(body.read()).isZero();
      assertThat(send(request("/")).join().body()).asString().isEqualTo("quick");
    }

    assertThat(site.entries(2)).filteredOn(entry -> !entry.complete()).hasSize(1);
    assertThat(site.fetchedBytes()).isLessThan(48 << 20);
  }

  @Test
  void aStopLetsAStreamFinishAndTheNextRequestFindsTheOriginGone() {
    CountDownLatch release = new CountDownLatch(1);
    origin.route("/", Reply.ok("hello").stallAt(2, release));
    CompletableFuture<HttpResponse<byte[]>> response = send(request("/"));
    await().until(() -> origin.requests().size() == 1);

    CompletableFuture<?> stop =
        CompletableFuture.runAsync(() -> site.listeners().stop(Duration.ofMinutes(1)));
    await().until(() -> send(request("/other")).join().statusCode() == 502);
    release.countDown();

    assertThat(response.join().body()).asString().isEqualTo("hello");
    assertThat(stop).succeedsWithin(Duration.ofSeconds(20));
  }
}
