package io.whittle.transcoder.description;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.whittle.config.MediaFormat;
import java.util.Set;
import org.junit.jupiter.api.Test;

class UsageEnvironmentTest {
  private static UsageEnvironment parse(String xml) {
    return UsageEnvironment.parse(xml.getBytes(UTF_8), 64);
  }

  @Test
  void readsDisplayFormatsAndCapacityByLocalName() {
    String xml =
        """
        <dia:DIA xmlns:dia="urn:a" xmlns:m="urn:b" xmlns:xsi="urn:c">
          <dia:Decoding xsi:type="dia:ImageCapabilitiesType">
            <dia:Format href="urn:cs:4"><m:Name>JPEG</m:Name></dia:Format>
            <dia:Format href="image/webp"/>
          </dia:Decoding>
          <dia:Decoding xsi:type="VideoCapabilitiesType">
            <dia:Format><m:Name>MPEG-2 Video</m:Name></dia:Format>
          </dia:Decoding>
          <dia:Decoding><dia:Format>AAC</dia:Format><dia:Format>MIDI</dia:Format></dia:Decoding>
          <dia:Encoding><dia:Format>AVIF</dia:Format></dia:Encoding>
          <dia:Mode><dia:Resolution horizontal="320" vertical="240"/></dia:Mode>
          <dia:Mode><dia:Resolution horizontal=" 640" vertical="480"/></dia:Mode>
          <dia:NetworkCharacteristic maxCapacity="2000000" minGuaranteed="1000"/>
          <dia:AvailableBandwidth average="384000"/>
        </dia:DIA>
        """;
    Set<MediaFormat> formats =
        Set.of(MediaFormat.JPEG, MediaFormat.WEBP, MediaFormat.OTHER_VIDEO, MediaFormat.AAC);
    assertThat(parse(xml)).isEqualTo(new UsageEnvironment(640, 480, formats, 384_000));
  }

  @Test
  void namesWhatIsWrong() {
    assertThatThrownBy(() -> parse("<DIA/>")).hasMessageContaining("no Resolution");
    assertThatThrownBy(() -> parse("<Resolution horizontal='-3'/>"))
        .hasMessage("horizontal of Resolution must be a whole number, not \"-3\"");
    assertThatThrownBy(() -> parse("<DIA>\n<a></DIA>")).hasMessageContaining("not well-formed");
  }
}
