package io.whittle.transcoder.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.whittle.config.Reason;
import io.whittle.config.VideoVersion;
import io.whittle.transcoder.task.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sources that must reach the client as they are, each with its reason. */
class UntouchedVideoTest {
  private static final String SOURCES =
      "-f lavfi -i testsrc2=s=256x144:r=10:d=2 -f lavfi -i sine=d=2 -preset ultrafast ";

  @TempDir Path folder;
  private Studio studio;

  @BeforeEach
  void open() {
    studio = new Studio(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          WOULD_LOSE    | a.mkv  | -map 0 -map 1 -map 1
          WOULD_LOSE    | a.webm | -an -c:v libvpx -pix_fmt yuva420p -auto-alt-ref 0 -cpu-used 8
          WOULD_LOSE    | a.mov  | -an -c:v prores_ks -profile:v 4444 -pix_fmt yuva444p10le -t 0.2
          COLOUR        | a.mp4  | -an -color_trc smpte2084 -pix_fmt yuv420p10le
          UNSUPPORTED   | a.mp4  | -movflags frag_keyframe+empty_moov
          UNSUPPORTED   | a.ts   | -c:v libx264
          UNSUPPORTED   | a.mkv  | -c:v ffv1
          UNSUPPORTED   | a.mp3  | -b:a 128k -write_xing 0
          TOO_LARGE     | a.mp4  | -an -s 4200x300 -t 0.1
          TOO_LARGE     | a.mkv  | -an -vf setpts=N*1000/TB -vsync passthrough
          ALREADY_SMALL | a.mp4  | -an -s 128x72 -crf 51
          ALREADY_SMALL | a.m4a  | -vn -b:a 32k
          NOT_SMALLER   | a.mp4  | -an -s 180x100 -preset slow -crf 51
          ENCRYPTED     | a.mp4  | -encryption_scheme cenc-aes-ctr -encryption_key %1$s -encryption_kid %1$s
          """)
  void passes(Reason reason, String name, String options) {
    assertRefused(reason, studio.clip(name, SOURCES + options.replace("%1$s", "ab".repeat(16))));
  }

  @Test
  void subtitlesWouldBeLost() throws IOException {
    Files.writeString(folder.resolve("a.srt"), "1\n00:00:00,000 --> 00:00:01,000\nHello\n");
    assertRefused(Reason.WOULD_LOSE, studio.clip("a.mp4", "-i a.srt " + SOURCES + "-c:s mov_text"));
  }

  @ParameterizedTest
  @CsvSource({
    "a.mp4,-movflags +faststart",
    "a.mp4,-an",
    "a.mkv,-an",
    "a.avi,-q:v 2",
    "a.flv,-an -q:v 2",
    "a.wav,-vn"
  })
  void aCutOffFileIsCorrupt(String name, String options) throws IOException {
    Path file = studio.clip(name, SOURCES + options);
    byte[] bytes = Files.readAllBytes(file);
    assertRefused(Reason.CORRUPT, Files.write(file, Arrays.copyOf(bytes, bytes.length * 9 / 10)));
  }

  @Test
  void damageInTheMiddleIsCorrupt() throws IOException {
    Path file = studio.clip("a.mp4", SOURCES + "-an");
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, bytes.length / 2, bytes.length * 3 / 5, (byte) 0x55);
    assertRefused(Reason.CORRUPT, Files.write(file, bytes));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\nfile:FILE\n#EXT-X-ENDLIST\n",
        "ffconcat version 1.0\nfile FILE\n",
        "ffconcat version 1.0\nfile other.mp4\n"
      })
  void aPlaylistPosingAsAVideoOpensNothing(String playlist) throws IOException {
    Path other = studio.clip("other.mp4", SOURCES);
    Path posing =
        Files.writeString(folder.resolve("a.mp4"), playlist.replace("FILE", other.toString()));
    assertThatThrownBy(() -> studio.video(posing, new VideoVersion(96, 48, false)))
        .isInstanceOf(Refusal.class)
        .hasMessageStartingWith("reading the container");
  }

  private void assertRefused(Reason reason, Path source) {
    assertThatThrownBy(() -> studio.video(source, new VideoVersion(96, 48, false)))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> assertThat(refusal.reason()).as(refusal.getMessage()).isEqualTo(reason));
  }
}
