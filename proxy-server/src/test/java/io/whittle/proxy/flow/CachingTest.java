package io.whittle.proxy.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is stored, for whom and for how long, seen from both sockets. */
class CachingTest {
  @AutoClose static final RunningProxy proxy = RunningProxy.start();
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();

  private final String url = origin.url("/r");

  private Received get(String... fields) {
    return proxy.get(url, fields);
  }

  private static void pass(int seconds) {
    proxy.clock().advance(Duration.ofSeconds(seconds));
  }

  @AfterEach
  void forgetThisPort() {
    proxy.whittle().purge(origin.url("/"), true).join();
  }

  @Test
  void aRepeatIsAHitUntilItIsStaleAndThenRevalidated() {
    origin.route("/r", Reply.ok("body").maxAge(60).field("ETag", "\"1\"").conditionals());

    Received miss = get();
    pass(10);
    Received hit = get();
    pass(50);
    Received confirmed = get();

    assertThat(miss.field("Whittle-Result")).isEqualTo("outcome=miss, version=\"original\"");
    assertThat(miss.field("Cache-Status"))
        .startsWith("whittle; fwd=uri-miss; fwd-status=200; stored");
    assertThat(hit.field("Cache-Status")).isEqualTo("whittle; hit; ttl=50");
    assertThat(hit.field("Age")).isEqualTo("10");
    assertThat(confirmed.field("Cache-Status")).isEqualTo("whittle; fwd=stale; fwd-status=304");
    assertThat(List.of(miss, hit, confirmed)).extracting(Received::text).containsOnly("body");
    assertThat(origin.requests())
        .extracting(seen -> seen.field("If-None-Match"))
        .containsExactly(null, "\"1\"");
    assertThat(get().field("Age")).isEqualTo("0");
  }

  @ParameterizedTest
  @CsvSource({
    "'private, max-age=60', X-Nothing, X-Nothing",
    "'no-store', X-Nothing, X-Nothing",
    "max-age=60, Authorization, X-Nothing",
    "max-age=60, X-Nothing, Set-Cookie"
  })
  void onePersonsResponseNeverReachesAnother(String rules, String asked, String answered) {
    origin.route(
        "/r",
        seen ->
            Reply.ok("for " + seen.field("X-Who"))
                .field("Cache-Control", rules)
                .field(answered, "a=b"));

    assertThat(get("X-Who", "first", asked, "secret").result("outcome")).isEqualTo("pass");
    assertThat(get("X-Who", "second").text()).isEqualTo("for second");
  }

  @Test
  void aPublicResponseIsSharedWithoutItsCookie() {
    Reply reply =
        Reply.ok("body").field("Cache-Control", "public, max-age=9").field("ETag", "\"1\"");
    origin.route(
        "/r", reply.field("Set-Cookie", "id=1"), reply.withStatus(304).field("Set-Cookie", "id=2"));

    assertThat(get().field("Set-Cookie")).isEqualTo("id=1");
    assertThat(get().field("Set-Cookie")).isNull();
    pass(10);
    assertThat(get().field("Set-Cookie")).isEqualTo("id=2");
    assertThat(get().field("Set-Cookie")).isNull();
    assertThat(origin.requests()).hasSize(2);
  }

  @Test
  void eachVaryKeyHasItsOwnResource() {
    origin.route(
        "/r",
        seen ->
            Reply.ok(seen.field("Accept-Language")).maxAge(60).field("Vary", "Accept-Language"));

    for (String language : List.of("en", "de", "en", "de")) {
      assertThat(get("Accept-Language", language).text()).isEqualTo(language);
    }
    assertThat(origin.requests()).hasSize(2);
  }

  @Test
  void aHostThatOneClientClaimsPoisonsNobodyElse() {
    origin.route("/r", seen -> Reply.ok("links to " + seen.field("X-Forwarded-Host")).maxAge(60));

    get("X-Forwarded-Host", "other.test");

    assertThat(get().text()).isEqualTo("links to null");
    assertThat(get("X-Forwarded-Host", "other.test").result("outcome")).isEqualTo("exact-hit");
  }

  @Test
  void aWriteDropsTheResourceAndWhatIsBeingFetched() {
    CountDownLatch rest = new CountDownLatch(1);
    byte[] old = Samples.noise(1, 5000);
    origin.route(
        "/r",
        Reply.ok("a/b", old).maxAge(60).stallAt(2000, rest),
        Reply.status(204),
        Reply.ok("new").maxAge(60));
    try (RawClient reader = proxy.connect();
        RawClient writer = proxy.connect()) {
      Received head = reader.begin("GET", url).readHead();
      assertThat(writer.request("PUT", url, new byte[1]).status()).isEqualTo(204);
      rest.countDown();
      assertThat(reader.readBody(head).body()).isEqualTo(old);

      assertThat(get().text()).isEqualTo("new");
      assertThat(writer.request("DELETE", url, null).status()).isEqualTo(200);
      assertThat(proxy.stored(url)).isEmpty();
    }
  }

  @Test
  void aSlowFetchDoesNotReplaceWhatALaterOneStored() {
    CountDownLatch rest = new CountDownLatch(1);
    Reply old = Reply.ok("a/b", Samples.noise(1, 5000)).maxAge(60).stallAt(2000, rest);
    origin.route("/r", old, Reply.ok("new").maxAge(60));
    try (RawClient slow = proxy.connect()) {
      Received head = slow.begin("GET", url).readHead();
      get("Cache-Control", "no-cache");
      await().until(() -> !proxy.stored(url).isEmpty());
      rest.countDown();
      slow.readBody(head);
    }
    await().until(() -> proxy.cacheDir().resolve("scratch").toFile().list().length == 0);

    assertThat(get().text()).isEqualTo("new");
  }

  @Test
  void aNotModifiedThatTurnsPrivateServesItsClientAndEndsTheResource() {
    Reply reply = Reply.ok("body").field("ETag", "\"1\"");
    origin.route(
        "/r",
        reply.maxAge(1),
        reply.withStatus(304).field("Cache-Control", "private").field("Set-Cookie", "id=1"));
    get();
    pass(2);

    Received last = get();

    assertThat(last.text()).isEqualTo("body");
    assertThat(last.field("Set-Cookie")).isEqualTo("id=1");
    assertThat(proxy.stored(url)).isEmpty();
  }

  @Test
  void theOriginsWordOnAConditionStands() {
    origin.route("/r", Reply.ok("body").field("Last-Modified", "Wed, 01 Jan 2020 00:00:00 GMT"));

    assertThat(
            get(RunningProxy.phone("If-Modified-Since", "Fri, 01 Jan 2021 00:00:00 GMT")).status())
        .isEqualTo(200);
  }

  @Test
  void anUploadWaitsForTheOriginsConsent() {
    origin.route("/r", Reply.status(401).early());
    try (RawClient client = proxy.connect()) {
      client.begin("PUT", url, "Content-Length", "100000000", "Expect", "100-continue");

      assertThat(client.readAnyHead().status()).isEqualTo(401);
    }
  }

  @Test
  void aStaleResponseIsServedWhileItIsRevalidated() {
    Function<String, Reply> reply =
        text -> Reply.ok(text).field("Cache-Control", "max-age=5, stale-while-revalidate=60");
    origin.route("/r", reply.apply("old"), reply.apply("new"));
    get();
    pass(10);

    assertThat(get().text()).isEqualTo("old");
    await().until(() -> get().text().equals("new"));
    assertThat(origin.requests()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "'max-age=5, stale-if-error=60', 200, 200",
    "max-age=5, 503, 200",
    "'max-age=5, must-revalidate', 503, 504"
  })
  void aStaleResponseStandsInForAFailingOriginIfItMay(String rules, int onError, int whenDown) {
    origin.route("/r", Reply.ok("old").field("Cache-Control", rules), Reply.status(503));
    get();
    pass(10);

    assertThat(get().status()).isEqualTo(onError);
    try (RawClient client = proxy.connect()) {
      assertThat(client.request("HEAD", url, null).status()).isEqualTo(onError);
    }
    origin.close();
    assertThat(get().status()).isEqualTo(whenDown);
  }

  @Test
  void aNotModifiedAboutAnotherBodyIsNotBelieved() {
    origin.route(
        "/r",
        Reply.ok("old").maxAge(1).field("ETag", "\"1\""),
        Reply.status(304).field("ETag", "\"2\""),
        Reply.ok("new").maxAge(1).field("ETag", "\"2\""));
    get();
    pass(2);

    assertThat(get().text()).isEqualTo("new");
  }

  @Test
  void answersConditionsRangesAndHeadFromTheStore() {
    byte[] body = Samples.noise(2, 200_000);
    origin.route("/r", Reply.ok("a/b", body).maxAge(60).field("ETag", "\"1\""));
    get();

    Received part = get("Range", "bytes=100000-100009", "If-Range", "\"1\"");
    assertThat(part.field("Content-Range")).isEqualTo("bytes 100000-100009/200000");
    assertThat(part.body()).isEqualTo(Arrays.copyOfRange(body, 100_000, 100_010));
    assertThat(get("Range", "bytes=5-9", "If-Range", "\"0\"").body()).isEqualTo(body);
    assertThat(get("Range", "bytes=200000-").status()).isEqualTo(416);
    assertThat(get("If-None-Match", "W/\"1\"").status()).isEqualTo(304);
    try (RawClient client = proxy.connect()) {
      assertThat(client.request("HEAD", url, null).field("Content-Length")).isEqualTo("200000");
    }
    assertThat(origin.requests()).hasSize(1);
  }

  @Test
  void rangesAreAnsweredWhileTheBodyIsStillComing() {
    CountDownLatch rest = new CountDownLatch(1);
    byte[] body = Samples.noise(3, 4_000_000);
    Reply reply = Reply.ok("a/b", body).maxAge(60).field("ETag", "\"1\"").ranges();
    origin.route(
        "/r", seen -> seen.field("Range") == null ? reply.stallAt(1_000_000, rest) : reply);

    assertThat(get("Range", "bytes=0-1").body()).isEqualTo(Arrays.copyOf(body, 2));
    assertThat(get("Range", "bytes=200000-200001").body())
        .isEqualTo(Arrays.copyOfRange(body, 200_000, 200_002));
    assertThat(origin.requests()).hasSize(1);
    assertThat(get("Range", "bytes=3900000-").body())
        .isEqualTo(Arrays.copyOfRange(body, 3_900_000, 4_000_000));
    assertThat(origin.lastRequest().field("Range")).isEqualTo("bytes=3900000-");

    rest.countDown();
    await().until(() -> !proxy.stored(url).isEmpty());
    assertThat(get("Range", "bytes=-7").result("outcome")).isEqualTo("exact-hit");
  }

  @Test
  void aClientsOwnConditionGoesToTheOriginOnAMiss() {
    origin.route("/r", Reply.ok("body").maxAge(60).field("ETag", "\"1\"").conditionals());

    assertThat(get("If-None-Match", "\"1\"").status()).isEqualTo(304);
    assertThat(get().text()).isEqualTo("body");
  }

  @Test
  void aHeadThatShowsAChangeDropsTheStoredBody() {
    origin.route(
        "/r",
        Reply.ok("old").maxAge(1).field("ETag", "\"1\""),
        Reply.ok("new").maxAge(60).field("ETag", "\"2\""));
    get();
    pass(2);
    try (RawClient client = proxy.connect()) {
      assertThat(client.request("HEAD", url, null).field("ETag")).isEqualTo("\"2\"");
    }

    assertThat(proxy.stored(url)).isEmpty();
  }

  @Test
  void onlyIfCachedNeverReachesTheOrigin() {
    Received refused = get("Cache-Control", "only-if-cached");

    assertThat(refused.status()).isEqualTo(504);
    assertThat(refused.result("reason")).isEqualTo("not-cached");
    assertThat(origin.requests()).isEmpty();
  }

  @Test
  void aBodyOverAnEighthOfTheCacheIsStreamedAndNotStored() {
    byte[] body = Samples.noise(4, 33 * 1024 * 1024);
    Reply reply = Reply.ok("a/b", body).maxAge(60);
    origin.route("/r", reply.framing(Reply.Framing.CHUNKED), reply);

    assertThat(Arrays.equals(get().body(), body)).isTrue();
    assertThat(Arrays.equals(get().body(), body)).isTrue();
    assertThat(origin.requests()).hasSize(2);
    assertThat(proxy.stored(url)).isEmpty();
  }

  @Test
  void aBodyIsStoredForWhoeverAsksRightAfterItsLastByte() {
    origin.route("/r", Reply.ok("words").maxAge(60));

    try (RawClient client = proxy.connect()) {
      for (int n = 0; n < 50; n++) {
        client.get(url + "?" + n);
        assertThat(client.get(url + "?" + n, "Cache-Control", "only-if-cached").text())
            .isEqualTo("words");
      }
    }
  }
}
