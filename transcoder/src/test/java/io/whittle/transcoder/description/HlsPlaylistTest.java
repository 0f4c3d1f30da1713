package io.whittle.transcoder.description;

import static io.whittle.transcoder.description.Descriptions.adapt;
import static io.whittle.transcoder.description.Descriptions.assertRefused;
import static io.whittle.transcoder.description.Descriptions.without;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.Reason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HlsPlaylistTest {
  private static final String MASTER =
      """
      #EXTM3U
      #EXT-X-SESSION-KEY:METHOD=AES-128,URI="key"
      #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="Français",URI="fr.m3u8"
      #EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID="s",NAME="en",URI="en.m3u8"
      #EXT-X-MEDIA:TYPE=VIDEO,GROUP-ID="v1080",NAME="side",URI="side.m3u8"
      #EXT-X-STREAM-INF:BANDWIDTH=5000000,RESOLUTION=1920x1080,VIDEO="v1080"
      1080.m3u8
      #EXT-X-STREAM-INF:NAME="x,RESOLUTION=2x2",BANDWIDTH=2500000,RESOLUTION=1280x720
      #EXT-X-UNKNOWN:kept
      720.m3u8
      #EXT-X-STREAM-INF:BANDWIDTH=900000,CODECS="avc1.4d401e,mp4a.40.2",RESOLUTION=480x854
      upright.m3u8

      #EXT-X-STREAM-INF:BANDWIDTH=600000,RESOLUTION=640x360,AUDIO="a",SUBTITLES="s"
      360.m3u8
      #EXT-X-STREAM-INF:BANDWIDTH=3000000,CODECS="fLaC"
      sound.m3u8
      #EXT-X-I-FRAME-STREAM-INF:BANDWIDTH=90000,RESOLUTION=1280x720,URI="i720.m3u8"
      #EXT-X-I-FRAME-STREAM-INF:BANDWIDTH=30000,RESOLUTION=640x360,URI="i360.m3u8"
      """;

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void dropsLargerVariantsAndKeepsEveryOtherByte(String lineEnd) {
    String master = "\ufeff" + MASTER.replace("\n", lineEnd);
    assertThat(adapt(master, 480)).isEqualTo(without(master, "1080", "720"));
  }

  @Test
  void keepsTheSmallestVideoWhenNoneFits() {
    assertThat(adapt(MASTER, 240)).isEqualTo(without(MASTER, "1080", "720", "480", "upright"));
  }

  @Test
  void keepsAVariantThatEveryPlayerDecodesOnEachPathway() {
    String master =
        """
        #EXTM3U
        #EXT-X-STREAM-INF:BANDWIDTH=1,CODECS="hvc1.1",RESOLUTION=640x360
        hevc.m3u8
        #EXT-X-STREAM-INF:BANDWIDTH=2,CODECS="avc1.1",RESOLUTION=1280x720
        avc.m3u8
        #EXT-X-STREAM-INF:BANDWIDTH=3,CODECS="avc1.1",RESOLUTION=1920x1080
        1080.m3u8
        #EXT-X-STREAM-INF:BANDWIDTH=3,CODECS="avc1.1",RESOLUTION=2560x1440,PATHWAY-ID="b"
        other.m3u8
        """;
    assertThat(adapt(master, 480)).isEqualTo(without(master, "1080"));
  }

  @Test
  void goesByBandwidthWhereNoSizeIsStated() {
    String master =
        "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=400000\na\n#EXT-X-STREAM-INF:BANDWIDTH=900000\nb\n";
    assertThat(adapt(master + "#EXT-X-STREAM-INF:BANDWIDTH=4000000\nc", 480)).isEqualTo(master);
  }

  @Test
  void refusesWhatItCannotOrNeedNotChange() {
    assertRefused(Reason.ALREADY_SMALL, () -> adapt(MASTER, 1080));
    assertRefused(Reason.UNSUPPORTED, () -> adapt("#EXTM3U\n#EXTINF:4,\n0.ts\n", 480));
    assertRefused(Reason.CORRUPT, () -> adapt(MASTER + "#EXT-X-STREAM-INF:BANDWIDTH=1\n", 480));
  }
}
