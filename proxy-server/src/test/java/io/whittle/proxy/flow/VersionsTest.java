package io.whittle.proxy.flow;

import static io.whittle.proxy.testing.RunningProxy.PHONE;
import static io.whittle.proxy.testing.RunningProxy.SAVER;
import static io.whittle.proxy.testing.RunningProxy.phone;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Versions of a resource: how they are made, labelled, refreshed and dropped. */
class VersionsTest {
  private static final byte[] PHOTO = Samples.photo(1, 2000, 1200);
  private static final Reply PICTURE =
      Reply.ok("image/jpeg", PHOTO).maxAge(60).field("ETag", "\"1\"").conditionals();

  @AutoClose
  static final RunningProxy proxy =
      RunningProxy.start("rules: [{paths: ['/exempt'], action: never-adapt}]");

  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();

  private final String url = origin.url("/p");

  @AfterEach
  void forgetThisPort() {
    proxy.whittle().purge(origin.url("/"), true).join();
  }

  private static double transcodes() {
    return proxy.metric("whittle_transcode_duration_seconds_count");
  }

  @Test
  void eachDeviceGetsItsVersionFromOneFetchAndKeepsItOverARestart() {
    origin.route("/p", PICTURE.field("Content-Digest", "sha-256=:x:").field("Vary", "Origin"));

    Received miss = proxy.get(url, PHONE);
    Received saver = proxy.get(url, SAVER);
    proxy.restart();
    Received repeat = proxy.get(url, PHONE);
    Received desktop = proxy.get(url);

    assertThat(miss.field("Whittle-Result"))
        .isEqualTo(
            "outcome=miss, version=\"w1080-jpeg\", source=\"original\", original-bytes="
                + PHOTO.length);
    assertThat(saver.field("Whittle-Result"))
        .startsWith("outcome=transcode-hit, version=\"w720-jpeg\", source=\"w1080-jpeg\"");
    assertThat(repeat.result("outcome")).isEqualTo("exact-hit");
    assertThat(repeat.body())
        .isEqualTo(miss.body())
        .hasSizeBetween(saver.body().length + 1, PHOTO.length / 2);
    assertThat(desktop.body()).isEqualTo(PHOTO);
    assertThat(origin.requests()).hasSize(1);

    assertThat(miss.field("Content-Digest")).isNull();
    assertThat(miss.field("Vary"))
        .startsWith("Origin, ")
        .contains("User-Agent", "Accept", "Save-Data");
    assertThat(desktop.field("Vary")).contains("User-Agent");
    assertThat(List.of(miss, saver, desktop))
        .extracting(one -> one.field("ETag"))
        .doesNotHaveDuplicates()
        .allMatch(tag -> tag.startsWith("\""));
    assertThat(proxy.get(url, phone("If-None-Match", miss.field("ETag"))).status()).isEqualTo(304);
    assertThat(proxy.get(url, phone("If-None-Match", "\"1\"")).status()).isEqualTo(200);
  }

  @Test
  void aNotModifiedRefreshesVersionsWhoseOriginalIsGoneAndANewBodyDropsThem() {
    byte[] changed = Samples.photo(2, 2000, 1200);
    origin.route("/p", PICTURE, PICTURE, Reply.ok("image/jpeg", changed).maxAge(60));
    Received first = proxy.get(url, PHONE);
    proxy.whittle().store().remove(proxy.stored(url).get(0), "original").join();

    proxy.clock().advance(Duration.ofSeconds(61));
    Received confirmed = proxy.get(url, PHONE);
    assertThat(confirmed.field("Cache-Status")).contains("fwd-status=304");
    assertThat(confirmed.body()).isEqualTo(first.body());
    assertThat(proxy.get(url, SAVER).result("outcome")).isEqualTo("transcode-hit");
    assertThat(origin.requests()).hasSize(2);

    proxy.clock().advance(Duration.ofSeconds(61));
    assertThat(proxy.get(url, PHONE).field("ETag")).isNotEqualTo(first.field("ETag"));
    assertThat(proxy.stored(url).get(0).versions()).hasSize(2);
  }

  @Test
  void aPrivatePictureIsAdaptedAndNotKept() {
    origin.route(
        "/p",
        Reply.ok("text/plain", PHOTO).field("Cache-Control", "private").field("Set-Cookie", "a=b"));

    Received adapted = proxy.get(url, PHONE);

    assertThat(adapted.field("Whittle-Result")).startsWith("outcome=pass, version=\"w1080-jpeg\"");
    assertThat(adapted.field("Content-Type")).isEqualTo("image/jpeg");
    assertThat(adapted.field("Set-Cookie")).isEqualTo("a=b");
    assertThat(proxy.stored(url)).isEmpty();
    await().until(() -> proxy.cacheDir().resolve("scratch").toFile().list().length == 0);
  }

  @ParameterizedTest
  @CsvSource({
    "/p, Cache-Control, X-Nothing, no-transform, no-transform",
    "/p, X-Nothing, Cache-Control, no-transform, no-transform",
    "/p, X-Nothing, Content-Disposition, attachment; filename=a.jpg, attachment",
    "/exempt, X-Nothing, X-Nothing, x, bypass"
  })
  void leavesAloneWhatItIsToldTo(
      String path, String asked, String answered, String value, String reason) {
    origin.route(path, PICTURE.field(answered, value));

    for (String outcome : List.of("miss", "exact-hit")) {
      Received received = proxy.get(origin.url(path), phone(asked, value));
      assertThat(received.body()).isEqualTo(PHOTO);
      assertThat(received.field("Whittle-Result"))
          .isEqualTo("outcome=" + outcome + ", version=\"original\", reason=" + reason);
    }
  }

  @Test
  void aLastingReasonIsRememberedWithTheBody() {
    byte[] cut = Arrays.copyOf(PHOTO, PHOTO.length / 2);
    origin.route("/p", PICTURE.body(cut));
    double before = transcodes();

    for (int i = 0; i < 3; i++) {
      Received received = proxy.get(url, PHONE);
      assertThat(received.body()).isEqualTo(cut);
      assertThat(received.result("reason")).isEqualTo("corrupt");
    }
    assertThat(transcodes()).isEqualTo(before + 1);
  }

  @Test
  void aLateVersionIsThereForTheNextClient() {
    origin.route("/p", PICTURE);
    String rules = "rules: [{paths: ['/exempt'], action: never-adapt}]\n";
    proxy.reload(rules + "limits: {picture-wait: 1ms}");
    Received late = proxy.get(url, PHONE);
    proxy.reload(rules);

    assertThat(late.body()).isEqualTo(PHOTO);
    assertThat(late.result("reason")).isEqualTo("late");
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> proxy.stored(url).get(0).versions().size() == 2);
    assertThat(proxy.get(url, PHONE).field("Whittle-Result"))
        .startsWith("outcome=exact-hit, version=\"w1080");
  }

  @ParameterizedTest
  @ValueSource(strings = {"private", "max-age=60"})
  void rangesThatBeganInTheOriginalStayInIt(String rules) {
    origin.route("/p", Reply.ok("image/jpeg", PHOTO).field("Cache-Control", rules).ranges());
    List<String> ranges =
        rules.equals("private") ? List.of("0-999", "1000-1999") : List.of("-1000", "1000-1999");

    for (String range : ranges) {
      assertThat(proxy.get(url, phone("Range", "bytes=" + range)).field("Content-Range"))
          .endsWith("/" + PHOTO.length);
    }
  }

  @Test
  void aRangeOfAVersionIsPartOfWhatAPlainRequestGets() {
    origin.route("/p", PICTURE);
    byte[] whole = proxy.get(url, PHONE).body();

    assertThat(proxy.get(url, phone("Range", "bytes=100-")).body())
        .isEqualTo(Arrays.copyOfRange(whole, 100, whole.length));
  }

  @Test
  void aGzippedPictureIsAdapted() throws IOException {
    ByteArrayOutputStream coded = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(coded)) {
      gzip.write(PHOTO);
    }
    origin.route("/p", PICTURE.body(coded.toByteArray()).field("Content-Encoding", "gzip"));

    Received adapted = proxy.get(url, PHONE);

    assertThat(adapted.field("Content-Encoding")).isNull();
    assertThat(javax.imageio.ImageIO.read(new ByteArrayInputStream(adapted.body())).getWidth())
        .isEqualTo(1080);
  }

  @Test
  void storableTextIsCompressedForPhonesAndItsTagStillGuardsAWrite() throws IOException {
    byte[] text = "{\"key\": \"value\"},".repeat(500).getBytes(UTF_8);
    origin.route("/p", Reply.ok("application/json", text).maxAge(60).field("ETag", "\"7\""));
    origin.route("/private", Reply.ok("application/json", text));

    Received compressed = proxy.get(url, PHONE);

    assertThat(compressed.field("Content-Encoding")).isEqualTo("gzip");
    assertThat(compressed.field("Content-Type")).isEqualTo("application/json");
    assertThat(compressed.field("Vary")).contains("Accept-Encoding");
    assertThat(new GZIPInputStream(new ByteArrayInputStream(compressed.body())).readAllBytes())
        .isEqualTo(text);
    assertThat(proxy.get(url, "Accept-Encoding", "gzip").body()).isEqualTo(text);
    assertThat(proxy.get(origin.url("/private"), PHONE).body()).isEqualTo(text);
    try (RawClient client = proxy.connect()) {
      client.request(
          "PUT", url, text, "If-Match", compressed.field("ETag"), "Whittle-Profile", "phone");
    }
    assertThat(origin.lastRequest().field("If-Match")).isEqualTo("\"7\"");
    assertThat(origin.lastRequest().field("Whittle-Profile")).isNull();
  }

  @Test
  void twoHundredClientsOfAColdPictureCauseOneFetchAndOneTranscode() {
    CountDownLatch answer = new CountDownLatch(1);
    origin.route("/p", PICTURE.stallAt(PHOTO.length / 2, answer));
    double before = transcodes();
    List<RawClient> clients =
        Stream.generate(() -> proxy.connect().begin("GET", url, PHONE)).limit(200).toList();
    answer.countDown();

    List<Received> responses = clients.stream().map(RawClient::read).toList();
    clients.forEach(RawClient::close);

    assertThat(responses)
        .allSatisfy(one -> assertThat(one.body()).isEqualTo(responses.get(0).body()));
    assertThat(responses.get(0).result("version")).isEqualTo("w1080-jpeg");
    assertThat(origin.requests()).hasSize(1);
    assertThat(transcodes()).isEqualTo(before + 1);
  }

  @Test
  void headOnAMissStatesNoLengthThatGetWouldNotSend() {
    origin.route("/p", PICTURE);

    try (RawClient client = proxy.connect()) {
      Received phone = client.request("HEAD", url, null, PHONE);
      Received desktop = client.request("HEAD", url, null);

      assertThat(phone.status()).isEqualTo(200);
      assertThat(phone.field("Content-Length")).isNull();
      assertThat(phone.field("ETag")).isNull();
      assertThat(desktop.field("Content-Length")).isEqualTo("" + PHOTO.length);
    }
  }

  @Test
  void aClientThatWouldWaitInVainGetsTheOriginalAtOnceAndTheNextOneTheVersion() throws IOException {
    origin.route("/p", PICTURE);
    try (RunningProxy busy = RunningProxy.start("workers: {count: 1}")) {
      busy.get(url, PHONE);
      busy.reload("workers: {count: 1}\nlimits: {picture-wait: 1ms}");

      // Fewer than fill the queue, so none is shed for want of room.
      int shed =
          IntStream.range(0, 40)
              .filter(n -> "overloaded".equals(busy.get(url + "?" + n, PHONE).result("reason")))
              .findFirst()
              .orElseThrow();

      await().until(() -> busy.stored(url + "?" + shed).get(0).versions().size() == 2);
      assertThat(busy.get(url + "?" + shed, PHONE).result("outcome")).isEqualTo("exact-hit");
    }
  }
}
