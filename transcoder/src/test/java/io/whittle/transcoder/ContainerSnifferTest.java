package io.whittle.transcoder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.MediaKind;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ContainerSnifferTest {
  static Stream<Arguments> heads() {
    return Stream.of(
        Arguments.of(MediaKind.VIDEO, "\0\0\0 ftypisom\0\0\2\0isomiso2avc1mp41"),
        Arguments.of(MediaKind.VIDEO, "\0\0\0\10wide\0\1\0\0mdat"),
        Arguments.of(MediaKind.VIDEO, "\032E\337\243\237B\206\201\1"),
        Arguments.of(MediaKind.VIDEO, "RIFF\n\0\1\0AVI LIST"),
        Arguments.of(MediaKind.VIDEO, "OggS\0\2\0\0\0\0\1*\200theora"),
        Arguments.of(MediaKind.SOUND, "OggS\0\2\0\0\0\0\1\23OpusHead"),
        Arguments.of(MediaKind.SOUND, "\0\0\0\34ftypM4A \0\0\2\0"),
        Arguments.of(MediaKind.SOUND, "ID3\4\0\0\0\0\0#TSSE"),
        Arguments.of(MediaKind.SOUND, "\377\373\220\0"),
        Arguments.of(MediaKind.OTHER, "G@\21\20\0B\360%"),
        Arguments.of(MediaKind.OTHER, "\0\0\0\30stypmsdh\0\0\0\0msdhmsix"),
        Arguments.of(MediaKind.OTHER, "\0\0\0\30moof\0\0\0\20mfhd"),
        Arguments.of(MediaKind.OTHER, "\0\0\0\30ftypiso5\0\0\2\0\0\0\3\0moov....mvex"),
        Arguments.of(MediaKind.OTHER, "\0\0\0\30ftypheic\0\0\0\0mif1heic"),
        Arguments.of(MediaKind.OTHER, "\377\361P\200\2\37\374"),
        Arguments.of(
            MediaKind.OTHER,
            "ID3\4\0\0\0\0\0?PRIV\0\0\0005\0\0com.apple.streaming.transportStreamTimestamp"),
        Arguments.of(MediaKind.OTHER, "#EXTM3U\n#EXT-X-VERSION:3\n#EXT-X-TARGETDURATION:4\n"),
        Arguments.of(MediaKind.OTHER, "#EXTM3U\nsong.mp3\n"),
        Arguments.of(MediaKind.OTHER, "<!doctype html><title>MPD</title>"),
        Arguments.of(MediaKind.OTHER, "<DIDL-Lite>"),
        Arguments.of(MediaKind.DESCRIPTION, "\357\273\277#EXTM3U\r\n#EXT-X-MEDIA:TYPE=AUDIO"),
        Arguments.of(MediaKind.DESCRIPTION, "<?xml version='1.0'?>\n<!-- x -->\n<MPD\n>"),
        Arguments.of(MediaKind.DESCRIPTION, "\n<didl:DIDL xmlns:didl='x'>"),
        Arguments.of(MediaKind.DESCRIPTION, "\377\376<\0M\0P\0D\0>\0"));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("heads")
  void tellsWholeFilesFromPartsOfStreams(MediaKind kind, String head) {
    assertThat(Sniffer.sniff(head.getBytes(ISO_8859_1))).isEqualTo(kind);
  }
}
