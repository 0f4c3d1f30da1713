package io.whittle.transcoder.pool;

import static io.whittle.transcoder.pool.Jobs.done;
import static io.whittle.transcoder.pool.Jobs.reason;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.aayushatharva.brotli4j.Brotli4jLoader;
import com.aayushatharva.brotli4j.decoder.BrotliInputStream;
import com.aayushatharva.brotli4j.encoder.BrotliOutputStream;
import io.whittle.config.Reason;
import io.whittle.config.TextVersion;
import io.whittle.config.Version;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.Result;
import io.whittle.transcoder.picture.PictureFiles;
import io.whittle.transcoder.picture.Pictures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every job goes through in a real worker: content codings, limits and the 5% rule. */
class CommonStepsTest {
  private static final byte[] TEXT = "A line of text that repeats.\n".repeat(500).getBytes(UTF_8);
  private static WorkerPool pool;

  private Jobs jobs;

  @BeforeAll
  static void start() {
    Brotli4jLoader.ensureAvailability();
    pool = Jobs.pool("{workers: {count: 1}, limits: {picture-size: 1MB}}");
  }

  @AfterAll
  static void stop() {
    pool.close();
  }

  @BeforeEach
  void makeJobsIn(@TempDir Path folder) {
    jobs = new Jobs(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "deflate", "raw deflate", "br"})
  void aPictureUnderAContentCodingGivesTheSameVersion(String coding) throws IOException {
    Job plain = jobs.photo();
    byte[] packed = pack(coding, Files.readAllBytes(plain.input()));
    Job coded = jobs.of(packed, coding.replace("raw ", ""), Jobs.PICTURE);

    Result.Done expected = done(pool.submit(plain));
    Result.Done actual = done(pool.submit(coded));

    assertThat(actual.rendition()).isEqualTo(expected.rendition());
    assertThat(actual.analysisMillis()).isPositive().isLessThan(actual.cpuMillis());
    assertThat(coded.output()).hasSameBinaryContentAs(plain.output());
    assertThat(jobs.folder().toFile().list()).hasSize(4);
  }

  @Test
  void theSizeLimitHoldsBeforeAndAfterUnpacking() throws IOException {
    byte[] large = new byte[2 << 20];

    assertThat(reason(pool.submit(jobs.of(large, "", Jobs.PICTURE)))).isEqualTo(Reason.TOO_LARGE);
    assertThat(reason(pool.submit(jobs.of(pack("gzip", large), "gzip", Jobs.PICTURE))))
        .isEqualTo(Reason.TOO_LARGE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "deflate", "br"})
  void aCutOffContentCodingIsCorrupt(String coding) throws IOException {
    byte[] packed = pack(coding, TEXT);
    Job job = jobs.of(Arrays.copyOf(packed, packed.length - 9), coding, TextVersion.BROTLI);

    assertThat(reason(pool.submit(job))).isEqualTo(Reason.CORRUPT);
  }

  @Test
  void anAlreadyPoorJpegIsNotSmaller() throws IOException {
    byte[] poor = PictureFiles.jpeg(Pictures.photo(400, 300), 0.1f);
    Job job = jobs.of(poor, "", Version.parse("picture-w1080-s960-jpw-keep").orElseThrow());

    assertThat(reason(pool.submit(job))).isEqualTo(Reason.NOT_SMALLER);
    assertThat(job.output()).doesNotExist();
  }

  @ParameterizedTest
  @EnumSource
  void textComesBackWhole(TextVersion coding) throws IOException {
    Job job = jobs.of(TEXT, "", coding);

    assertThat(done(pool.submit(job)).rendition().label()).isEqualTo(coding.key());
    try (InputStream file = Files.newInputStream(job.output());
        InputStream in =
            coding == TextVersion.GZIP ? new GZIPInputStream(file) : new BrotliInputStream(file)) {
      assertThat(in.readAllBytes()).isEqualTo(TEXT);
    }
  }

  private static byte[] pack(String coding, byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (coding) {
          case "gzip" -> new GZIPOutputStream(packed);
          case "br" -> new BrotliOutputStream(packed);
          default -> new DeflaterOutputStream(packed, new Deflater(6, coding.startsWith("raw")));
        }) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
