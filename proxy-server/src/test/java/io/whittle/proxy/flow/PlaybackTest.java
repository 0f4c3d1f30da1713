package io.whittle.proxy.flow;

import static io.whittle.proxy.testing.RunningProxy.PHONE;
import static io.whittle.proxy.testing.RunningProxy.phone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.Films;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One playback, one version. */
class PlaybackTest {
  private static final String KEY = "video-p96-k96";
  private static final String SESSION = "X-Playback-Session-Id";
  private static final String SAFARI =
      "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Mobile/15E148 Safari/604.1";
  private static final String IPAD_SAFARI =
      "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) Version/18.0 Safari/605.1.15";
  private static final String CORE_MEDIA =
      "AppleCoreMedia/1.0.0.22A3354 (iPhone; U; CPU OS 18_0 like Mac OS X; en_us)";
  private static final AtomicInteger films = new AtomicInteger();

  @AutoClose static final RunningProxy proxy = RunningProxy.start(Films.PROFILES);
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start().otherwise(seen -> Films.reply());

  private final String url = origin.url("/film" + films.incrementAndGet());

  private Received range(String range, String... fields) {
    return proxy.get(
        url,
        Stream.concat(Stream.of(fields), Stream.of("Range", "bytes=" + range))
            .toArray(String[]::new));
  }

  private void awaitVersion() {
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> proxy.stored(url).stream().anyMatch(film -> film.full(KEY) != null));
  }

  private byte[] version() {
    proxy.get(url, PHONE);
    awaitVersion();
    return proxy.get(url, PHONE).body();
  }

  private void evictEverything() {
    proxy.reload("cache: {size: 1KB}\n" + Films.PROFILES);
    assertThat(proxy.stored(url)).isEmpty();
    proxy.reload(Films.PROFILES);
  }

  private static byte[] joined(Received... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (Received part : parts) {
      assertThat(part.status()).isEqualTo(206);
      all.writeBytes(part.body());
    }
    return all.toByteArray();
  }

  @ParameterizedTest
  @CsvSource({"If-Range,\"film\"", SESSION + ",a", "X-Nothing,1"})
  void aPlaybackStaysOnTheOriginalThroughATranscodeAndAnEviction(String name, String value) {
    Received first = range("0-9999", name.equals(SESSION) ? phone(name, value) : PHONE);
    awaitVersion();
    Received other = proxy.get(url, PHONE);
    Received second = range("10000-19999", phone(name, value));
    evictEverything();
    Received third = range("20000-", phone(name, value));

    assertThat(first.result("reason")).isEqualTo("preparing");
    assertThat(other.result("version")).isEqualTo("96p-h264");
    assertThat(second.result("reason")).isEqualTo("playback");
    assertThat(joined(first, second, third)).isEqualTo(Films.mp4());
  }

  @ParameterizedTest
  @ValueSource(strings = {"If-Range", SESSION, "X-Nothing"})
  void aPlaybackStaysOnAVersionThatIsEvicted(String name) {
    byte[] version = version();
    Received first = range("0-9999", name.equals(SESSION) ? phone(name, "b") : PHONE);
    evictEverything();
    Received rest = range("10000-", phone(name, name.equals(SESSION) ? "b" : first.field("ETag")));

    assertThat(joined(first, rest)).isEqualTo(version);
    assertThat(origin.requests()).hasSize(1);
  }

  @Test
  void aVersionThatIsPlayedIsNotCopiedIntoMemory() {
    byte[] version = version();
    proxy.restart();
    Received played = range("0-", PHONE);

    assertThat(played.body()).isEqualTo(version).hasSizeGreaterThan(32 * 1024);
    assertThat(proxy.metric("whittle_cache_memory_bytes")).isZero();
  }

  @Test
  void aRangeOfBytesThatAreGoneGetsAWholeBody() {
    version();
    range("0-9999", PHONE);
    proxy.whittle().purge(url, false).join();
    Received rest = range("10000-", PHONE);

    assertThat(rest.status()).isEqualTo(200);
    assertThat(rest.body()).isEqualTo(Films.mp4());
  }

  @Test
  void aWriteEndsAPlayback() {
    version();
    range("0-9999", PHONE);
    try (RawClient client = proxy.connect()) {
      client.request("DELETE", url, null);
    }

    assertThat(range("0-", PHONE).result("outcome")).isEqualTo("miss");
  }

  @Test
  void aPlaybackAsksAnOriginThatMustBeAskedAndRepeatsNobodysCookie() {
    Reply film =
        Reply.ok("video/mp4", Films.mp4())
            .field("Cache-Control", "public, max-age=60, must-revalidate")
            .field("ETag", "\"film\"")
            .field("Set-Cookie", "id=first")
            .conditionals();
    origin.otherwise(seen -> seen.field("X-Stranger") == null ? film : Reply.status(403));
    byte[] version = version();
    Received first = range("0-9999", PHONE);
    proxy.clock().advance(Duration.ofSeconds(61));

    assertThat(range("10000-", phone("X-Stranger", "1")).status()).isEqualTo(403);
    assertThat(joined(first, range("10000-", PHONE))).isEqualTo(version);

    proxy.clock().advance(Duration.ofMinutes(10));
    assertThat(range("0-9999", PHONE).field("Set-Cookie")).isEqualTo("id=first");
    evictEverything();
    Received held = range("10000-", PHONE);
    assertThat(joined(first, held)).isEqualTo(version);
    assertThat(held.field("Set-Cookie")).isNull();
  }

  @Test
  void safariKeepsItsVersionWhenItBecomesAppleCoreMedia() {
    Received probe = range("0-1", "User-Agent", SAFARI);
    awaitVersion();
    Received body = range("0-" + (Films.mp4().length - 1), "User-Agent", CORE_MEDIA, SESSION, "c");
    Received nextProbe = range("0-1", "User-Agent", SAFARI, SESSION, "d");
    Received nextRest = range("2-", "User-Agent", CORE_MEDIA, SESSION, "d");

    assertThat(probe.field("Content-Range")).isEqualTo("bytes 0-1/" + Films.mp4().length);
    assertThat(joined(body)).isEqualTo(Films.mp4());
    assertThat(joined(nextProbe, nextRest))
        .isEqualTo(proxy.get(url, PHONE).body())
        .isNotEqualTo(Films.mp4());
  }

  @Test
  void aChangeOfDeviceClassInMidPlaybackChangesNothing() {
    byte[] version = version();
    assertThat(joined(range("0-999", PHONE), range("1000-", phone("ECT", "2g"))))
        .isEqualTo(version);
    assertThat(
            joined(range("0-1", "User-Agent", IPAD_SAFARI), range("2-", "User-Agent", CORE_MEDIA)))
        .isEqualTo(Films.mp4());
  }

  @Test
  void anotherDeviceAtTheSameAddressHasItsOwnPlayback() {
    version();
    range("0-999", PHONE);
    assertThat(range("1000-1999").body()).isEqualTo(Arrays.copyOfRange(Films.mp4(), 1000, 2000));
  }

  @Test
  void aSeekToTheStartContinuesAPlaybackUntilItHasBeenQuiet() {
    range("0-", PHONE);
    awaitVersion();
    assertThat(range("0-", PHONE).result("reason")).isEqualTo("playback");
    proxy.clock().advance(Duration.ofMinutes(6));
    assertThat(range("0-", PHONE).result("version")).isEqualTo("96p-h264");
  }
}
