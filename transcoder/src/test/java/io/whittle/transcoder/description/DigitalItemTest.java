package io.whittle.transcoder.description;

import static io.whittle.transcoder.description.Descriptions.adapt;
import static io.whittle.transcoder.description.Descriptions.assertRefused;
import static io.whittle.transcoder.description.Descriptions.without;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.DescriptionVersion;
import io.whittle.config.MediaFormat;
import io.whittle.config.Reason;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DigitalItemTest {
  private static final DescriptionVersion DEVICE =
      new DescriptionVersion(
          360, 48, 720, Set.of(MediaFormat.JPEG, MediaFormat.H264, MediaFormat.AAC));

  private static String item(String content) {
    return "<d:DIDL xmlns:d='urn:any'><d:Item>\n" + content + "</d:Item></d:DIDL>";
  }

  @Test
  void describesResourcesAsTheyWillArrive() {
    String original =
        item(
            """
            <d:Component><d:Descriptor><d:Statement><MediaFormat>
              <FileSize>90000000</FileSize>
              <BitRate variable="true">4000000</BitRate>
              <VisualCoding><Frame width="1920" height="1080" rate="25"/></VisualCoding>
            </MediaFormat></d:Statement></d:Descriptor>
            <d:Resource mimeType="video/webm" ref="http://a.example/film.webm"/></d:Component>
            <d:Component><d:Descriptor><Frame width="1440" height="900"/></d:Descriptor>
            <d:Resource mimeType="image/png" ref="still.png"/></d:Component>
            <d:Component><d:Resource mimeType="audio/wav" ref="talk.wav"/></d:Component>
            <d:Component><d:Resource mimeType="text/html" ref="notes.html"/></d:Component>
            """);
    assertThat(adapt(original, DEVICE))
        .isEqualTo(
            without(original, "FileSize")
                .replace("4000000", "611000")
                .replace("\"1920\" height=\"1080\"", "\"640\" height=\"360\"")
                .replace("\"1440\" height=\"900\"", "\"720\" height=\"450\"")
                .replace("video/webm", "video/mp4")
                .replace("image/png", "image/jpeg")
                .replace("audio/wav", "audio/mp4"));
  }

  @Test
  void dropsAlternativesThatTheDeviceCannotUseWithTheirSelections() {
    String original =
        item(
            """
            <d:Choice default="webm plain">
              <d:Selection select_id="webm"/>
              <d:Selection select_id="plain"/>
            </d:Choice>
            <d:Component><d:Condition require="webm"/><d:Resource mimeType="video/webm" ref="a"/></d:Component>
            <d:Component><d:Condition require="plain"/><d:Resource mimeType="video/mp4" ref="b"/></d:Component>
            <d:Component>
              <d:Resource mimeType="image/jp2" ref="c"/>
              <d:Resource mimeType="image/jpeg" ref="d"/>
            </d:Component>
            <d:Component><d:Resource mimeType="image/tiff" ref="e"/></d:Component>
            """);
    assertThat(adapt(original, DEVICE))
        .isEqualTo(without(original.replace("webm plain", "plain"), "webm", "jp2", "tiff"));
  }

  @Test
  void aRewrittenValueKeepsCharactersThatTheEncodingLacks() {
    String original =
        "<?xml version='1.0' encoding='US-ASCII'?>"
            + item(
                """
                <Choice default="a &#233;"><Selection select_id="a"/><Selection select_id="&#233;"/></Choice>
                <Component><Condition require="a"/><Resource mimeType="video/webm" ref="a"/></Component>
                <Component><Condition require="&#233;"/><Resource mimeType="video/mp4" ref="b"/></Component>
                """);

    assertThat(adapt(original, DEVICE)).contains("default=\"&#233;\"");
  }

  @Test
  void aDamagedDtdIsRefusedLikeAnyOther() {
    String prolog = "<?xml version='1.0'?>" + "<!-- a -->\n".repeat(20_000);

    assertRefused(Reason.UNSUPPORTED, () -> adapt(prolog + "<!DOCTYPE a [\1]><DIDL/>", DEVICE));
    assertRefused(
        Reason.ALREADY_SMALL, () -> adapt(prolog + item("<![CDATA[<!DOCTYPE html>]]>"), DEVICE));
  }

  @Test
  void leavesTheLastResourceAndWhatBypassesTheProxy() {
    String original =
        item(
            """
            <d:Component><d:Resource mimeType="image/tiff" ref="a"/></d:Component>
            <d:Component><d:Descriptor><Frame width="1920" height="1080"/></d:Descriptor>
            <d:Resource mimeType="video/mp4" ref="rtsp://a.example/film"/></d:Component>
            """);
    assertRefused(Reason.ALREADY_SMALL, () -> adapt(original, DEVICE));
  }
}
