package io.whittle.proxy.flow;

import static io.whittle.proxy.testing.RunningProxy.PHONE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.whittle.proxy.testing.Browser;
import io.whittle.proxy.testing.Films;
import io.whittle.proxy.testing.Programs;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Chromium plays what comes through the proxy. */
class BrowserVideoTest {
  private static final Path HLS_JS = Path.of("src/test/node/node_modules/hls.js/dist/hls.min.js");

  /** Every wait also ends, with an exception, on a media error. */
  private static final String PAGE =
      """
      <!doctype html><video muted></video>
      <script>
        const video = document.querySelector('video');
        const event = name => new Promise((resolve, reject) => {
          video.addEventListener(name, resolve, {once: true});
          video.onerror = () => reject(new Error(video.error.message));
        });
        async function playToEnd() {
          video.playbackRate = 4;
          await Promise.all([video.play(), event('ended')]);
          return {
            height: video.videoHeight,
            time: video.currentTime,
            from: video.played.start(0),
            frames: video.getVideoPlaybackQuality().totalVideoFrames,
            soundBytes: video.webkitAudioDecodedByteCount
          };
        }
      </script>
      """;

  @AutoClose static final RunningProxy proxy = RunningProxy.startInRealTime(Films.PROFILES);
  @AutoClose static Browser browser;
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();

  @BeforeAll
  static void startBrowser() {
    browser = Browser.through(proxy.address()).userAgent(Browser.ANDROID_PHONE);
    browser.call("Network.enable", Map.of());
  }

  private void open(Map<String, String> fields) {
    origin.route("/", Reply.ok("text/html", PAGE.getBytes(UTF_8)));
    browser.call("Network.setExtraHTTPHeaders", Map.of("headers", fields));
    browser.open(origin.url("/"));
  }

  private static void assertPlayed(JsonNode played, int height) {
    assertThat(played.get("height").asInt()).isEqualTo(height);
    assertThat(played.get("time").asDouble()).isCloseTo(6, within(0.2));
    assertThat(played.get("frames").asInt()).isPositive();
    assertThat(played.get("soundBytes").asInt()).isPositive();
  }

  @Test
  void playsAndSeeksAnAdaptedMp4() {
    String url = origin.route("/film", Films.reply()).url("/film");
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> proxy.get(url, PHONE).result("version").equals("96p-h264"));
    open(Map.of());

    JsonNode played =
        browser.run(
            """
            video.src = '/film';
            event('loadeddata')
              .then(() => { video.currentTime = 4; return event('seeked'); })
              .then(playToEnd)
            """);

    assertPlayed(played, 96);
    assertThat(played.get("from").asDouble()).isCloseTo(4, within(0.1));
  }

  @Test
  void playsAFirstViewWhileItsSourceIsStillArriving() {
    CountDownLatch rest = new CountDownLatch(1);
    origin.route("/first", Films.reply().stallAt(Films.mp4().length * 9 / 10, rest));
    open(Map.of("Save-Data", "on"));

    browser.run("video.src = '/first'; video.play().then(() => event('timeupdate')).then(() => 0)");
    rest.countDown();

    assertPlayed(browser.run("playToEnd()"), 64);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mpegts", "fmp4"})
  void playsATrimmedHlsStream(String segmentType, @TempDir Path folder) throws IOException {
    if (!Files.exists(HLS_JS)) {
      throw Programs.missing("hls.js is not installed; run npm ci in src/test/node");
    }
    Path film = Files.write(folder.resolve("film.mp4"), Films.mp4());
    Films.ffmpeg(
        "-i "
            + film
            + " -map 0 -map 0 -c:a copy -preset ultrafast -g 50 -s:v:0 256x144 -s:v:1 128x72"
            + " -b:v:0 300k -b:v:1 100k -f hls -hls_playlist_type vod -master_pl_name master.m3u8"
            + (" -hls_segment_type "
                + segmentType
                + " -var_stream_map v:0,a:0,name:large\tv:1,a:1,name:small"),
        folder.resolve("%v.m3u8"));
    Files.copy(HLS_JS, folder.resolve("hls.js"));
    for (String name : folder.toFile().list()) {
      String type = name.endsWith(".js") ? "text/javascript" : "application/octet-stream";
      origin.route(
          "/" + name, Reply.ok(type, Files.readAllBytes(folder.resolve(name))).maxAge(600));
    }
    open(Map.of());

    JsonNode played =
        browser.run(
            """
            fetch('/hls.js').then(script => script.text()).then(async script => {
              window.eval(script);
              const hls = new Hls();
              hls.loadSource('/master.m3u8');
              hls.attachMedia(video);
              await event('loadeddata');
              return {...await playToEnd(), levels: hls.levels.length};
            })
            """);

    assertPlayed(played, 72);
    assertThat(played.get("levels").asInt()).isEqualTo(1);
    String segment = segmentType.equals("fmp4") ? "small0.m4s" : "small0.ts";
    Received again = proxy.get(origin.url("/" + segment), PHONE);
    assertThat(again.result("outcome")).isEqualTo("exact-hit");
    assertThat(again.body()).isEqualTo(Files.readAllBytes(folder.resolve(segment)));
  }
}
