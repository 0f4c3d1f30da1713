package io.whittle.proxy.flow;

import static io.whittle.proxy.testing.RunningProxy.PHONE;
import static io.whittle.proxy.testing.RunningProxy.SAVER;
import static io.whittle.proxy.testing.RunningProxy.phone;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.Films;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a client gets of a video whose version does not exist yet. */
class FirstViewTest {
  private static final String SAVER_KEY = "video-p64-k48";
  private static final AtomicInteger films = new AtomicInteger();

  @AutoClose static final RunningProxy proxy = RunningProxy.start(Films.PROFILES);
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();

  private final String path = "/film" + films.incrementAndGet();
  private final String url = origin.url(path);

  private static void awaitVersion(String url, String key) {
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> proxy.stored(url).stream().anyMatch(film -> film.full(key) != null));
  }

  private static String boxes(Received response) {
    return new String(response.body(), ISO_8859_1);
  }

  @AfterEach
  void leavesNoWorkBehind() {
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> proxy.whittle().workers().load(), load -> load.queued() + load.running() == 0);
  }

  @Test
  void aStreamBeginsBeforeTheDownloadEndsAndBecomesTheStoredVersion() {
    CountDownLatch rest = new CountDownLatch(1);
    origin.route(path, Films.reply().stallAt(Films.mp4().length * 3 / 4, rest));
    double before = proxy.metric("whittle_transcode_duration_seconds_count");

    Received stream;
    try (RawClient first = proxy.connect();
        RawClient second = proxy.connect()) {
      Received head =
          first.begin("GET", url, phone("Save-Data", "on", "Range", "bytes=0-")).readHead();
      Received secondHead = second.begin("GET", url, SAVER).readHead();
      rest.countDown();
      stream = first.readBody(head);
      assertThat(second.readBody(secondHead).body()).isEqualTo(stream.body());
    }
    Received stored = proxy.get(url, SAVER);

    assertThat(stream.status()).isEqualTo(200);
    assertThat(stream.field("Whittle-Result")).startsWith("outcome=miss, version=\"stream\"");
    assertThat(stream.field("Cache-Control")).isEqualTo("no-store");
    assertThat(stream.field("ETag")).isNull();
    assertThat(boxes(stream)).containsSubsequence("ftyp", "mvex", "moof", "moof");
    assertThat(stored.field("Whittle-Result"))
        .startsWith("outcome=exact-hit, version=\"64p-h264\"");
    assertThat(boxes(stored)).containsSubsequence("moov", "mdat").doesNotContain("moof");
    assertThat(proxy.metric("whittle_transcode_duration_seconds_count")).isEqualTo(before + 1);
  }

  @Test
  void aStreamWhoseOriginBreaksOffDoesNotLookComplete() {
    CountDownLatch never = new CountDownLatch(1);
    origin.route(path, Films.reply().stallAt(Films.mp4().length * 3 / 4, never));
    try (RawClient client = proxy.connect()) {
      Received head = client.begin("GET", url, SAVER).readHead();
      origin.close();
      assertThat(head.result("version")).isEqualTo("stream");
      assertThat(client.readBody(head).complete()).isFalse();
    }
    assertThat(proxy.stored(url)).isEmpty();
  }

  @Test
  void aLateStreamGivesWayToTheOriginalAndIsMadeInTheBackground() {
    origin.route(path, Films.reply());
    proxy.reload("limits: {stream-wait: 0ms}\n" + Films.PROFILES);
    Received late = proxy.get(url, SAVER);
    proxy.reload(Films.PROFILES);

    assertThat(late.result("reason")).isEqualTo("late");
    assertThat(late.body()).isEqualTo(Films.mp4());
    awaitVersion(url, SAVER_KEY);
  }

  @ParameterizedTest
  @CsvSource({"Range,bytes=0-1", "Range,bytes=5000-", "X-Nothing,1"})
  void onlyAWholeFileForAKnownPlayerIsStreamed(String name, String value) {
    origin.route(path, Films.reply());
    String agent = name.equals("Range") ? PHONE[1] : "Mozilla/5.0 (iPhone) CriOS/140 Mobile/15E148";
    Received answer = proxy.get(url, "User-Agent", agent, "Save-Data", "on", name, value);

    assertThat(answer.result("reason")).isEqualTo("preparing");
    assertThat(answer.field("Content-Length")).isEqualTo("" + answer.body().length);
    awaitVersion(url, SAVER_KEY);
  }

  @Test
  void aSmallerVersionComesFromARicherOneWithoutTheOrigin() {
    origin.route(path, Films.reply());
    proxy.get(url, "Whittle-Profile", "tablet");
    awaitVersion(url, "video-p128-k128");
    proxy.whittle().store().remove(proxy.stored(url).get(0), "original").join();

    assertThat(proxy.get(url, SAVER).field("Whittle-Result"))
        .startsWith("outcome=transcode-hit, version=\"stream\", source=\"128p-h264\"");
    assertThat(proxy.get(url, "Whittle-Profile", "saver").result("version")).isEqualTo("64p-h264");
    assertThat(origin.requests()).hasSize(1);
  }

  @Test
  void aVideoThatMayNotBeStoredIsStreamedButNeverPrepared() {
    origin.route(path, Reply.ok("video/mp4", Films.mp4()).field("Cache-Control", "private"));

    assertThat(proxy.get(url, SAVER).field("Whittle-Result"))
        .startsWith("outcome=pass, version=\"stream\"");
    assertThat(proxy.get(url, PHONE).result("reason")).isEqualTo("unpopular");
    assertThat(proxy.stored(url)).isEmpty();
  }

  @Test
  void aSignedLinkIsPreparedOnlyOnceItIsAskedForAgain() {
    origin.route(path, Films.reply());
    String signed = url + "?Expires=1&Signature=x";

    assertThat(proxy.get(signed, PHONE).result("reason")).isEqualTo("unpopular");
    awaitVersion(signed, "original");
    assertThat(proxy.whittle().workers().load().running()).isZero();
    assertThat(proxy.get(signed, PHONE).result("reason")).isEqualTo("preparing");
    awaitVersion(signed, "video-p96-k96");
  }

  @Test
  void aCutOffFileGivesTheOriginalAndIsNotTriedAgain() {
    byte[] cut = Arrays.copyOf(Films.mp4(), Films.mp4().length / 2);
    origin.route(path, Films.reply().body(cut));

    Received first = proxy.get(url, SAVER);
    await()
        .until(
            () ->
                proxy.stored(url).stream()
                    .anyMatch(film -> film.declined().containsKey(SAVER_KEY)));

    assertThat(first.result("reason")).isEqualTo("corrupt");
    assertThat(first.body()).isEqualTo(cut);
    assertThat(proxy.get(url, SAVER).field("Whittle-Result"))
        .isEqualTo("outcome=exact-hit, version=\"original\", reason=corrupt");
  }

  @Test
  void aPlaylistPosingAsAVideoIsLeftAlone() {
    String playlist =
        "#EXTM3U\n#EXT-X-TARGETDURATION:6\n#EXTINF:6,\n" + origin.url("/other") + "\n";
    origin.route(path, Films.reply().body(playlist));

    Received answer = proxy.get(url, SAVER);

    assertThat(answer.text()).isEqualTo(playlist);
    assertThat(answer.result("reason")).isEqualTo("unsupported");
    assertThat(origin.requests()).hasSize(1);
  }
}
