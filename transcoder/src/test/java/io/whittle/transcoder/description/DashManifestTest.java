package io.whittle.transcoder.description;

import static io.whittle.transcoder.description.Descriptions.adapt;
import static io.whittle.transcoder.description.Descriptions.assertRefused;
import static io.whittle.transcoder.description.Descriptions.without;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.DescriptionVersion;
import io.whittle.config.Reason;
import java.nio.charset.Charset;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DashManifestTest {
  private static final String MANIFEST =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <!-- <Representation height="9999"/> é -->
      <MPD xmlns="urn:mpeg:dash:schema:mpd:2011" xmlns:x="urn:x" type='dynamic'>
        <PatchLocation>patch.mpp</PatchLocation>
        <Period>
          <AdaptationSet mimeType="video/mp4" x:note='a > b maxHeight="1"' maxHeight = '1080'>
            <ContentProtection><x:pssh><![CDATA[<a>]]></x:pssh></ContentProtection>
            <Representation id="big" width="1920" height="1080"><BaseURL>a&amp;b</BaseURL></Representation>
            <Representation id="big2" width="1280" height="720"/>
            <Representation id="small" width="640" height="360"  />
          </AdaptationSet>
          <AdaptationSet mimeType="audio/mp4"><Representation bandwidth="9000000"/></AdaptationSet>
          <AdaptationSet contentType="image"><Representation width="3200" height="1800"/></AdaptationSet>
        </Period>
        <Period>
          <AdaptationSet contentType="video">
            <Representation id="big3" height="2160"/>
            <Representation id="only" height="720"/>
          </AdaptationSet>
        </Period>
      </MPD>
      """;

  private static final String TRIMMED =
      without(MANIFEST, "\"big", "PatchLocation").replace("'1080'", "'360'");

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "ISO-8859-1", "UTF-16", "x-UTF-16LE-BOM"})
  void dropsLargerRepresentationsAndKeepsEveryOtherByte(String encoding) {
    Charset charset = Charset.forName(encoding);
    byte[] original = MANIFEST.replace("UTF-8", encoding).getBytes(charset);
    assertThat(DescriptionAdapter.adapt(original, new DescriptionVersion(480, 0, 0, Set.of()), 64))
        .isEqualTo(TRIMMED.replace("UTF-8", encoding).getBytes(charset));
  }

  @Test
  void keepsALayerThatAnotherDependsOn() {
    String layered = MANIFEST.replace("id=\"small\"", "id=\"small\" dependencyId=\"big2\"");
    assertThat(adapt(layered, 480)).contains("id=\"big2\"").doesNotContain("id=\"big\"");
  }

  @Test
  void refusesEntitiesDepthDamageAndSignatures() {
    String entities = "<!DOCTYPE MPD [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><MPD>&b;</MPD>";
    assertRefused(Reason.UNSUPPORTED, () -> adapt(entities, 480));
    assertRefused(Reason.TOO_LARGE, () -> adapt("<MPD>" + "<a>".repeat(64), 480));
    assertRefused(Reason.TOO_LARGE, () -> adapt("<MPD>" + "<a/>".repeat(200_000), 480));
    assertRefused(Reason.WOULD_LOSE, () -> adapt("<MPD><Signature/></MPD>", 480));
  }

  @Test
  void aManifestCutAnywhereIsCorrupt() {
    for (int length = 0; length < MANIFEST.strip().length(); length++) {
      String cut = MANIFEST.substring(0, length);
      assertRefused(Reason.CORRUPT, () -> adapt(cut, 480));
    }
  }
}
