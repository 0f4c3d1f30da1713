package io.whittle.simulator.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.airlift.compress.zstd.ZstdOutputStream;
import io.whittle.simulator.workload.Access;
import io.whittle.simulator.workload.Link;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TraceTest {
  /** A fetch takes 100 ms, and 1 ms more for each 1,000 bytes. */
  private static final Link LINK = new Link(100, 8);

  private static final String PLAIN = "1 a 1000\n2 b 2000\n3 a 1000\n";

  @TempDir Path folder;

  @Test
  void anObjectIsAnIdTogetherWithItsSize() throws IOException {
    List<Access> read = read(PLAIN + "4 a 3000\n");
    assertThat(read).extracting(Access::fetchMillis).containsExactly(101.0, 102.0, 101.0, 103.0);
    assertThat(read.get(0).resource())
        .isEqualTo(read.get(2).resource())
        .isNotIn(read.get(1).resource(), read.get(3).resource());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 a 1000\r\n2 b 2000\r\n\r\n3 a 1000",
        "1 a 1000\r2 b 2000\r3 a 1000\r",
        "# a note\n  1.5\ta   1000 \n2\tb\t2000\n3 a 1000\n",
        "1, a, 1000\n2, b, 2000\n,,\n3, a, 1000,\n",
        "\"1\";\"a\";\"1000\"\n2;b;2000\n3;a;1000\n",
        "time id size\n1 a 1000\n2 b 2000\n3 a 1000\n",
        "sep=,\n1,a,1000.0\n2,b,2000.0\n3,a,1000.0\n",
        "Size,Note,Object ID\n1000,\"x,y\",a\n2000,,b\n1000,,a\n",
        "2024-01-01 10:00:00,a,1000\n2024-01-01 10:00:01,b,2000\n2024-01-01 10:00:02,a,1000\n"
      })
  void layoutsGiveTheSameRequests(String text) throws IOException {
    assertThat(read(text)).isEqualTo(read(PLAIN));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void encodingsGiveTheSameRequests(String name) throws IOException {
    Charset charset = Charset.forName(name);
    assertThat(read(("\uFEFF" + PLAIN).getBytes(charset))).isEqualTo(read(PLAIN));
    assertThat(read(PLAIN.getBytes(charset))).isEqualTo(read(PLAIN));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "xz", "bzip2", "zstd"})
  void compressedPartsJoinedEndToEndAreReadWhole(String kind) throws Exception {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(compress(kind));
    joined.write(compress(kind));
    assertThat(read(joined.toByteArray())).isEqualTo(read(PLAIN + PLAIN));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "xz", "bzip2", "zstd"})
  void aCutOffFileIsRefused(String kind) throws Exception {
    byte[] whole = compress(kind);
    assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 6)))
        .isInstanceOf(BadTraceException.class);
  }

  @Test
  void aZipArchiveMustHoldOneFile() throws IOException {
    assertThat(read(zip("logs/", "logs/a"))).isEqualTo(read(PLAIN));
    assertThatThrownBy(() -> read(zip("a", "b"))).hasMessageContaining("more than one file");
  }

  @ParameterizedTest
  @CsvSource({
    "4 c, expected 3 columns",
    "4 c 1 000, expected 3 columns",
    "4 c -5, the size must be a whole number",
    "4 c 1.234, the size must be a whole number",
    "4 c 99999999999999, the size 99999999999999 is more than a terabyte",
    "'#N/A c 5', the time must be"
  })
  void aBadLineIsReportedByNumber(String line, String cause) {
    assertThatThrownBy(() -> read(PLAIN + "\r\n" + line))
        .isInstanceOf(BadTraceException.class)
        .hasMessageContaining("trace, line 5: " + cause);
  }

  @Test
  void anEndlessLineAndAnEmptyFileAreRefused() {
    assertThatThrownBy(() -> read(PLAIN + "x".repeat(300_000))).hasMessageContaining("line 4 is");
    assertThatThrownBy(() -> read("")).hasMessageContaining("it is empty");
  }

  @Test
  void aSquidHitIsPricedByTheMissesOfItsHost() throws IOException {
    List<Access> read =
        read(
            """
            1.0    300 10.0.0.1 TCP_MISS/200 5000 GET http://a/1 - HIER_DIRECT/1.2.3.4 image/png
            2.0    100 10.0.0.1 TCP_MISS/200 7000 GET http://a/2 - HIER_DIRECT/1.2.3.4 image/png
            3.0      1 10.0.0.1 TCP_MEM_HIT/200 5008 GET http://a/1 - HIER_NONE/- image/png
            4.0      1 10.0.0.1 TCP_HIT/200 1000 GET http://b/1 - HIER_NONE/- image/png
            5.0    900 10.0.0.1 TCP_TUNNEL/200 9000 CONNECT a:443 - HIER_DIRECT/1.2.3.4 -
            6.0      1 10.0.0.1 TCP_IMS_HIT/304 200 GET http://a/1 - HIER_NONE/- -
            """);
    assertThat(read).extracting(Access::fetchMillis).containsExactly(300.0, 100.0, 200.0, 101.0);
    assertThat(read.get(2).resource()).isEqualTo(read.get(0).resource());
  }

  @Test
  void whittlesLogCarriesVersionsAndCosts() throws IOException {
    String start = "{'v':1,'method':'GET','status':200,'id':'1f','fetch_ms':12.5,";
    String log =
        """
        @'outcome':'miss','version_key':'sound-k48','length':10,'original_bytes':90,'transcode_ms':8}
        @'outcome':'pass','version_key':'original','length':5}
        @'outcome':'exact-hit','version_key':'original','bytes_out':90,'complete':true}
        """;
    List<Access> read = read(log.replace("@", start).replace('\'', '"'));
    long resource = read.get(0).resource();
    assertThat(read)
        .containsExactly(
            new Access(resource, "sound-k48", 10, 90, 12.5, 8),
            Access.toOriginal(resource, 90, 12.5));
    String relayed = "'outcome':'miss','version_key':'original','length':9,'ms':31}";
    assertThat(read((start.replace("12.5", "0") + relayed).replace('\'', '"')))
        .extracting(Access::fetchMillis)
        .containsExactly(31.0);
    assertThatThrownBy(() -> read("{\"v\":1,\"outcome\":\"Miss\"}")).hasMessageContaining("not an");
    assertThatThrownBy(() -> read("{\"v\":2}")).hasMessageContaining("newer Whittle");
    assertThatThrownBy(() -> read("{\"v\":1,\"ti")).hasMessageContaining("line 1: not one whole");
  }

  /** Inputs that Jazzer found: three in zstd, and two zip archives. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "KLUv/SSULQMAosUUGnCGCKAMLCVRsccBA75llpAvNJJ84pX+udN9ySSYwVIL+pYAood0iwhyNIzcUrJR"
            + "hqdJtRhxAQ+6I0jTxPDKg/8L/CfnOArxKJRltNvt6D/gGwYFAEocYgIB0G8TxEiOHMzr7Jtt",
        "KLUv/SSULQMAosUUGnCLCKAMLCVRsccBA75llpAvNJJ84pX+udN9ySSYwVIL+pYAood0iwhyNIzcUrJR"
            + "hqdJtRhxAQ+6I0jTxPDKg/8L/CfnOArxKJRltNvt6D/gGwbQbxPEBQBKHGICAdBvE8RIjhzM6+ybbQ==",
        "KLUv/fQ/AAAAAAAAJEJaKFlBKKiLOg==",
        "UEsDBAgWZAAUAAhglV0AAAAAAAAAAAAAAAAFAAAAdHJhY2Uz1DNQMDYwUDA00ANBQ4UQ54B4X8/gYKig"
            + "I32pAZBwdw1RyCgpKbDS10+0V9BV8PB0DYp38QxydQ7R11XIzE1NT9UvyEuRojAwGAMAUEsHCC5RXS5R"
            + "Li4vamF6emVyLXRyYXZlAAAAAA==",
        "UEsDBBRvbl9fAAgICE1BQ3sAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"
            + "AAAAAG9uX19NQUN7InYiOjEsIm1lhZdvZCI6IkdFVCIsIg=="
      })
  void damagedCompressionIsNamed(String base64) {
    assertThatThrownBy(() -> read(Base64.getDecoder().decode(base64)))
        .isInstanceOf(BadTraceException.class)
        .hasMessageContaining("the compressed data is damaged");
  }

  private static byte[] compress(String kind) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        kind.equals("zstd")
            ? new ZstdOutputStream(bytes)
            : new CompressorStreamFactory().createCompressorOutputStream(kind, bytes)) {
      out.write(PLAIN.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private static byte[] zip(String... names) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (String name : names) {
        out.putNextEntry(new ZipEntry(name));
        out.write((name.endsWith("/") ? "" : PLAIN).getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  private List<Access> read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  private List<Access> read(byte[] content) throws IOException {
    List<Access> read = new ArrayList<>();
    try (Trace trace = Trace.open(List.of(Files.write(folder.resolve("trace"), content)), LINK)) {
      trace.play(read::add, share -> {});
    }
    return read;
  }
}
