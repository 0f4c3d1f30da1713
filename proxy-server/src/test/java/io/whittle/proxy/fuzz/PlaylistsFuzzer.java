package io.whittle.proxy.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.http.Fields;
import io.whittle.config.DescriptionVersion;
import io.whittle.config.MediaFormat;
import io.whittle.config.Reason;
import io.whittle.config.Settings;
import io.whittle.config.file.SettingsFile;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.device.Terminal;
import io.whittle.transcoder.description.DescriptionProbe;
import io.whittle.transcoder.description.UsageEnvironment;
import io.whittle.transcoder.task.Refusal;
import java.util.List;
import java.util.Set;

/**
 * HLS, DASH, DIDL, and usage environments with their tokens. Only a refusal may escape, and what is
 * written must be readable again.
 */
public final class PlaylistsFuzzer {
  private static final int DEPTH = 64;
  private static final Settings SETTINGS = SettingsFile.parse("");
  private static final DescriptionVersion DEVICE =
      new DescriptionVersion(
          360, 48, 720, Set.of(MediaFormat.JPEG, MediaFormat.H264, MediaFormat.AAC));

  private static final String HLS =
      """
      #EXTM3U
      #EXT-X-MEDIA:TYPE=VIDEO,GROUP-ID="large",URI="angle.m3u8"
      #EXT-X-STREAM-INF:BANDWIDTH=900,RESOLUTION=1280x720,CODECS="avc1,mp4a",VIDEO="large"
      large.m3u8
      #EXT-X-STREAM-INF:BANDWIDTH=300,RESOLUTION=640x360,PATHWAY-ID=""
      small.m3u8
      #EXT-X-I-FRAME-STREAM-INF:RESOLUTION=1280x720,URI="trick.m3u8"
      """;
  private static final String DASH =
      """
      <?xml version="1.0" encoding="%s"?><!-- a --><MPD xmlns:x="urn:x"><PatchLocation/><Period>
      <AdaptationSet mimeType="video/mp4" maxHeight='720' x:maxWidth="1280"><![CDATA[<a>]]>
      <Representation id="a" width="1280" height="720" bandwidth="9">&amp;&#233;</Representation>
      <Representation id="b" height="360" dependencyId="c"/></AdaptationSet></Period></MPD>
      """;
  private static final String DIDL =
      """
      <?xml version="1.1" encoding="US-ASCII"?><DIDL><Item>
      <Choice default="a b &#233;"><Selection select_id="a"/><Selection select_id="b"/></Choice>
      <Component><Condition require="a"/><Resource mimeType="video/webm" ref="a"/></Component>
      <Component><Condition require="b" except="c"/><Descriptor><MediaFormat><FileSize>9</FileSize>
      <BitRate maximum="9">4000000</BitRate><Frame width="1920" height="1080"/></MediaFormat>
      </Descriptor><Resource mimeType="video/mp4" ref="http://a.example/b"/></Component>
      <Component><Resource mimeType="image/png" ref="c"/></Component></Item></DIDL>
      """;
  private static final String UED =
      """
      <DIA><Decoding type="ImageCapabilitiesType"><Format href="a"><Name>JPEG</Name></Format>
      </Decoding><Decoding><Format>AAC</Format></Decoding><AvailableBandwidth average="384000"/>
      <Resolution horizontal="640" vertical="480"/><Capability maxCapacity="2000000"/></DIA>
      """;

  private PlaylistsFuzzer() {}

  public static void fuzzerTestOneInput(byte[] text) {
    adapt(text);
    describeTerminal(text);
    HeadersFuzzer.identify(Fields.of("Whittle-Profile", new String(text, ISO_8859_1)));
  }

  static List<byte[]> seeds() {
    return List.of(
        HLS.getBytes(UTF_8),
        DASH.formatted("UTF-8").getBytes(UTF_8),
        DASH.formatted("UTF-16").getBytes(UTF_16),
        DIDL.getBytes(UTF_8),
        UED.getBytes(UTF_8),
        "<!DOCTYPE MPD [<!ENTITY a 'b'>]><MPD>&a;</MPD>".getBytes(UTF_8),
        "ued1.phone.w720.djw".getBytes(UTF_8));
  }

  private static void adapt(byte[] original) {
    byte[] adapted;
    try {
      adapted = DescriptionProbe.adapt(original, DEVICE, DEPTH);
    } catch (Refusal documented) {
      return;
    }
    try {
      DescriptionProbe.adapt(adapted, DEVICE, DEPTH);
    } catch (Refusal again) {
      assertThat(again.reason()).as(again.getMessage()).isEqualTo(Reason.ALREADY_SMALL);
    }
  }

  private static void describeTerminal(byte[] xml) {
    Terminal terminal;
    try {
      terminal = Terminal.of(UsageEnvironment.parse(xml, DEPTH), SETTINGS);
    } catch (Refusal documented) {
      return;
    }
    Device device = HeadersFuzzer.identify(Fields.of("Whittle-Profile", terminal.token()));
    assertThat(device.profile().name()).isEqualTo(terminal.profile());
  }
}
