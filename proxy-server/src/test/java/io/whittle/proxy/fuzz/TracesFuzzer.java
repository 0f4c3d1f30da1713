package io.whittle.proxy.fuzz;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.airlift.compress.zstd.ZstdOutputStream;
import io.whittle.simulator.trace.BadTraceException;
import io.whittle.simulator.trace.Trace;
import io.whittle.simulator.workload.Access;
import io.whittle.simulator.workload.Link;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Traces in each format and wrapping. Only a {@link BadTraceException} may escape. */
public final class TracesFuzzer {
  private static final String PLAIN = "# a note\n1 a 1000\r\n2\tb 2000.0\n";
  private static final String SHEET = "sep=,\nSize,Note,Object ID,Time\n1000,\"x,y\",a,1\n,,\n";
  private static final String SQUID =
      """
      1.0 300 10.0.0.1 TCP_MISS/200 5000 GET http://a/1? - HIER_DIRECT/- image/png
      2.0 1 10.0.0.1 TCP_HIT/200 5008 GET http://a/1 - HIER_NONE/- image/png
      """;
  private static final String WHITTLE =
      """
      {"v":1,"method":"GET","status":200,"outcome":"miss","id":"a","version_key":"gzip",\
      "length":9,"bytes_out":9,"original_bytes":20,"fetch_ms":1.5,"transcode_ms":2,"ms":4}
      """;

  private interface Wrapping {
    OutputStream around(OutputStream file) throws IOException;
  }

  private TracesFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    Path file = Files.write(Files.createTempFile("whittle-fuzz", null), input);
    try (Trace trace = Trace.open(List.of(file), new Link(100, 8))) {
      trace.play(TracesFuzzer::check, share -> {});
    } catch (BadTraceException documented) {
      assertThat(documented.getMessage()).startsWith(file.toString());
    } finally {
      Files.delete(file);
    }
  }

  static List<byte[]> seeds() throws IOException {
    return List.of(
        PLAIN.getBytes(UTF_8),
        SHEET.getBytes(UTF_8),
        SHEET.getBytes(UTF_16),
        SQUID.getBytes(UTF_8),
        WHITTLE.getBytes(UTF_8),
        wrapped(GZIPOutputStream::new),
        wrapped(file -> new XZOutputStream(file, new LZMA2Options(0))),
        wrapped(file -> new BZip2CompressorOutputStream(file, 1)),
        wrapped(ZstdOutputStream::new),
        wrapped(TracesFuzzer::zip));
  }

  private static void check(Access access) {
    assertThat(Math.min(access.bytes(), access.originalBytes())).isNotNegative();
    assertThat(access.fetchMillis() + access.transcodeMillis()).isFinite().isNotNegative();
  }

  private static OutputStream zip(OutputStream file) throws IOException {
    ZipOutputStream archive = new ZipOutputStream(file);
    archive.putNextEntry(new ZipEntry("trace"));
    return archive;
  }

  private static byte[] wrapped(Wrapping wrapping) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (OutputStream out = wrapping.around(file)) {
      out.write(SQUID.getBytes(UTF_8));
    }
    return file.toByteArray();
  }
}
