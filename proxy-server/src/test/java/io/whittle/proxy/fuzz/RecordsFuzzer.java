package io.whittle.proxy.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.store.RecordProbe;
import io.whittle.config.Version;
import io.whittle.transcoder.PictureNotes;
import io.whittle.transcoder.picture.PictureAnalysisProbe;
import io.whittle.transcoder.video.VideoAnalysisProbe;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Stored records and the texts in them. Whatever is read must survive being written again. */
public final class RecordsFuzzer {
  private RecordsFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    RecordProbe.check(input);
    String text = new String(input, UTF_8);
    Version.parse(text).ifPresent(read -> assertThat(Version.parse(read.key())).contains(read));
    PictureNotes.parse(text)
        .ifPresent(read -> assertThat(PictureNotes.parse(read.text())).contains(read));
    PictureAnalysisProbe.check(text);
    VideoAnalysisProbe.check(text);
  }

  static List<byte[]> seeds() throws IOException {
    Stream<String> texts =
        Stream.of(
            "picture-w720-s940-jpw-keep",
            "keyframes-p360-k48",
            "sound-k48",
            "description-p360-k48-w720-djw",
            "gzip",
            "1 2560x1600 0.9651",
            "1 " + PictureAnalysisProbe.SOURCE + " WEBP 72 0.9651",
            "level1:libx264:28",
            "scenes1:9000000:0,12,999999");
    return Stream.concat(Stream.of(RecordProbe.seed()), texts.map(text -> text.getBytes(UTF_8)))
        .toList();
  }
}
