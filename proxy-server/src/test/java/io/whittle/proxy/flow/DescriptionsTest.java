package io.whittle.proxy.flow;

import static io.whittle.proxy.testing.RunningProxy.PHONE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Playlists, manifests and MPEG-21, through the proxy. */
class DescriptionsTest {
  private static final String SMALL =
      "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1,RESOLUTION=640x360\n360.m3u8\n";
  private static final String MASTER =
      SMALL + "#EXT-X-STREAM-INF:BANDWIDTH=2,RESOLUTION=1280x720\n720.m3u8\n";
  private static final String ENTITIES =
      "<!DOCTYPE MPD [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><MPD>&b;</MPD>";

  @AutoClose
  static final RunningProxy proxy = RunningProxy.start("limits: {description-size: 64KB}");

  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();

  private static Reply reply(String type, String text) {
    return Reply.ok(type, text.getBytes(UTF_8));
  }

  private static Received post(String xml) {
    try (RawClient client = proxy.connect()) {
      return client.request("POST", "http://whittle.internal/ued", xml.getBytes(UTF_8));
    }
  }

  @Test
  void aTrimmedPlaylistIsCachedAsAVersion() {
    origin.route("/master", reply("application/vnd.apple.mpegurl", MASTER).maxAge(60));

    Received miss = proxy.get(origin.url("/master"), PHONE);
    Received hit = proxy.get(origin.url("/master"), PHONE);

    assertThat(miss.text()).isEqualTo(SMALL).isEqualTo(hit.text());
    assertThat(hit.result("outcome")).isEqualTo("exact-hit");
    assertThat(hit.field("Content-Type")).isEqualTo("application/vnd.apple.mpegurl");
    assertThat(proxy.get(origin.url("/master")).text()).isEqualTo(MASTER);
    assertThat(origin.requests()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"max-age=2", "no-cache", "no-store"})
  void aLiveManifestStaysFresh(String caching) {
    String manifest =
        "<MPD publishTime='%d'><Period><AdaptationSet contentType='video'>"
            + "<Representation height='360'/>%s</AdaptationSet></Period></MPD>";
    for (int time = 0; time < 2; time++) {
      String whole = manifest.formatted(time, "<Representation height='720'/>");
      origin.route("/live", reply("application/dash+xml", whole).field("Cache-Control", caching));
      assertThat(proxy.get(origin.url("/live"), PHONE).text())
          .isEqualTo(manifest.formatted(time, ""));
      proxy.clock().advance(Duration.ofSeconds(3));
    }
  }

  @Test
  void aLivePlaylistThatSaysNothingOfItsLifeIsNotGivenOne() {
    for (int segment = 0; segment < 2; segment++) {
      String playlist = "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n" + segment + ".ts\n";
      origin.route(
          "/media",
          reply("application/vnd.apple.mpegurl", playlist)
              .field("Last-Modified", "Mon, 0" + (segment + 1) + " Jan 2024 00:00:00 GMT"));
      assertThat(proxy.get(origin.url("/media"), PHONE).text()).isEqualTo(playlist);
      proxy.clock().advance(Duration.ofSeconds(2));
    }
  }

  static Stream<Arguments> badXml() {
    return Stream.of(
        Arguments.of(ENTITIES, "unsupported", "DTD"),
        Arguments.of("<MPD>" + "<a>".repeat(100), "too-large", "deeper than 64"),
        Arguments.of("<MPD>" + " ".repeat(70_000) + "</MPD>", "too-large", "longer than"),
        Arguments.of("<MPD><Period>", "corrupt", "not well-formed"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("badXml")
  void badXmlGivesTheOriginalOrAClear400(String xml, String reason, String message) {
    origin.route("/bad", reply("application/dash+xml", xml).maxAge(60));

    Received passed = proxy.get(origin.url("/bad"), PHONE);
    Received refused = post(xml);

    assertThat(passed.text()).isEqualTo(xml);
    assertThat(passed.result("reason")).isEqualTo(reason);
    assertThat(refused.status()).isEqualTo(400);
    assertThat(refused.text()).contains(message);
  }

  @Test
  void aPostedDescriptionGivesATokenThatOutlivesARestart() {
    String item =
        "<DIDL><Item><Component>%s<Resource mimeType='image/jpeg' ref='a'/></Component></Item></DIDL>";
    origin.route(
        "/item",
        reply("application/xml", item.formatted("<Resource mimeType='image/jp2' ref='b'/>")));
    origin.route("/a", Reply.ok("image/jpeg", Samples.photo(1, 1000, 600)));

    Received answer =
        post(
            "<DIA><Resolution horizontal='640' vertical='360'/><Decoding><Format>JPEG</Format></Decoding></DIA>");
    String token = answer.text().strip();
    proxy.restart();

    assertThat(answer.field("Whittle-Profile")).isEqualTo(token).startsWith("ued1.saver.");
    assertThat(proxy.get(origin.url("/item"), "Whittle-Profile", token).text())
        .isEqualTo(item.formatted(""));
    assertThat(proxy.get(origin.url("/a"), "Whittle-Profile", token).result("version"))
        .isEqualTo("w720-jpeg");
  }
}
