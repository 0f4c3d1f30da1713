package io.whittle.transcoder.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.whittle.config.Rendition;
import io.whittle.config.VideoVersion;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.ffmpeg.Encoder;
import io.whittle.transcoder.task.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VideoAdapterTest {
  private static final VideoVersion SMALL = new VideoVersion(96, 48, false);
  private static final String BARS = "-f lavfi -i testsrc2=s=256x144:r=10:d=1 ";
  private static final String RICH = " -c:v libx264 -preset ultrafast -qp 4 ";

  /** White for 0.2 s from 1 s and 2 s, with a tone at the same times. */
  private static final String FLASH_AND_BEEP =
      "-f lavfi -i color=black:s=256x144:r=50:d=3,negate=enable='gte(t,1)*lt(mod(t,1),0.2)'"
          + " -f lavfi -i aevalsrc='sin(2764*t)*gte(t,1)*lt(mod(t,1),0.2)/2':d=3:s=48000 ";

  @TempDir Path folder;
  private Studio studio;

  @BeforeEach
  void open() {
    studio = new Studio(folder);
  }

  @Test
  void makesH264AndAacWithTheIndexFirstAndNoLocation() throws IOException {
    Path source =
        studio.clip(
            "a.mov",
            BARS
                + "-f lavfi -i sine=d=1 -ac 6 -c:a pcm_s16le -metadata location=+1+2/ -metadata title=Kept"
                + RICH);
    Studio.Made made = studio.video(source, SMALL);

    assertThat(studio.show(made.file(), "stream=codec_name,width,height,pix_fmt,channels"))
        .isEqualTo("h264,170,96,yuv420p,aac,2");
    assertThat(made.output().rendition())
        .isEqualTo(new Rendition("96p-h264", "video/mp4", 170, 96, 48, 1, ""));
    assertThat(studio.seconds(made.file())).isCloseTo(1, within(0.05));
    assertThat(Files.readString(made.file(), ISO_8859_1))
        .containsSubsequence("ftyp", "moov", "Kept", "mdat")
        .doesNotContain("loci");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.mp4  | -pix_fmt yuv444p                   | 170,96
          a.mkv  | -pix_fmt yuv420p10le               | 170,96
          a.mp4  | -pix_fmt yuvj420p                  | 170,96
          a.mp4  | -vf setsar=3/4                     | 128,96
          a.mp4  | -vf setfield=tff -flags +ildct     | 170,96
          a.mp4  | -c:v libx264rgb                    | 170,96
          a.webm | -c:v libvpx -b:v 2M -cpu-used 8    | 170,96
          a.avi  | -c:v mpeg4 -q:v 2 -bf 2            | 170,96
          a.flv  | -c:v flv -q:v 2                    | 170,96
          """)
  void looksLikeItsSource(String name, String options, String size) {
    Path source = studio.clip(name, BARS + RICH + options);
    Path made = studio.video(source, SMALL).file();

    assertThat(studio.show(made, "stream=width,height,sample_aspect_ratio,pix_fmt"))
        .isEqualTo(size + ",1:1,yuv420p");
    assertThat(psnr(source, made)).isGreaterThan(30);
  }

  @ParameterizedTest
  @CsvSource({"90,96x170", "180,170x96", "270,96x170"})
  void storesATurnedVideoUpright(int degrees, String size) {
    studio.clip("flat.mp4", BARS + RICH);
    Path source = studio.clip("a.mp4", "-i flat.mp4 -c copy -metadata:s:v rotate=" + degrees);
    Path made = studio.video(source, SMALL).file();

    assertThat(studio.show(made, "stream=width,height")).isEqualTo(size.replace('x', ','));
    assertThat(psnr(source, made)).isGreaterThan(30);
  }

  @Test
  void keepsTheTimesOfAVariableFrameRate() {
    String uneven = "-vf setpts=N*(N+1)/2 -vsync vfr -enc_time_base 1/1000 -bf 0";
    Path source = studio.clip("a.mp4", BARS + RICH + uneven);
    Path made = studio.video(source, SMALL).file();

    assertThat(studio.measure("-i " + made + " -vf showinfo", "pts_time:"))
        .containsExactly(0.0, 0.1, 0.3, 0.6, 1.0, 1.5, 2.1, 2.8, 3.6, 4.5);
    assertThat(studio.seconds(made)).isCloseTo(studio.seconds(source), within(0.1));
  }

  @ParameterizedTest
  @CsvSource({
    "X264,a.mp4,-c:a aac -b:a 128k",
    "X264,a.mp4,-c:a aac -b:a 32k",
    "X264,a.mkv,-c:a libopus -output_ts_offset 7",
    "OPEN_H264,a.mov,-c:a pcm_s16le"
  })
  void flashAndBeepStayInSync(H264 encoder, String name, String options) throws IOException {
    assumeTrue(Encoder.exists(encoder.library()), "this build of FFmpeg lacks the encoder");
    Path source = studio.clip(name, FLASH_AND_BEEP + RICH + options);
    Viewer viewer = new Viewer(folder.resolve("stream.mp4"));
    Path made =
        studio.adapt(new VideoAdapter(encoder), SMALL, studio.task(source, null, viewer)).file();

    for (Path file : List.of(made, viewer.stream())) {
      String detect = "-i " + file + " -vf blackdetect=d=0.1 -af silencedetect=d=0.1:n=-20dB";
      List<Double> flashes = studio.measure(detect, "black_end:");
      List<Double> beeps = studio.measure(detect, "silence_end:");
      for (int i = 0; i < 2; i++) {
        assertThat(flashes.get(i)).as("%s", file).isCloseTo(i + 1, within(0.1));
        assertThat(beeps.get(i)).as("%s", file).isCloseTo(flashes.get(i), within(0.045));
      }
    }
    assertThat(viewer.sizes())
        .hasSizeGreaterThan(2)
        .isSorted()
        .endsWith(Files.size(viewer.stream()));
  }

  @Test
  void streamsWhileItsSourceIsStillArriving() throws Exception {
    String longer = "-f lavfi -i testsrc2=s=256x144:r=25:d=8" + RICH + "-movflags +faststart";
    Path whole = studio.clip("a.mp4", longer);
    byte[] bytes = Files.readAllBytes(whole);
    Viewer viewer = new Viewer(folder.resolve("stream.mp4"));
    Task task = studio.task(whole, null, viewer);
    Files.write(whole, Arrays.copyOf(bytes, bytes.length / 2));

    CompletableFuture<Studio.Made> made =
        CompletableFuture.supplyAsync(() -> studio.adapt(new VideoAdapter(), SMALL, task));
    await().until(() -> !viewer.sizes().isEmpty());
    assertThat(made).isNotDone();
    byte[] rest = Arrays.copyOfRange(bytes, bytes.length / 2, bytes.length);
    Files.write(whole, rest, StandardOpenOption.APPEND);

    assertThat(studio.seconds(made.get().file())).isCloseTo(8, within(0.05));
  }

  @Test
  void aStoredAnalysisGivesTheSameVideoWithoutTheSearch() {
    Path source = studio.clip("a.mp4", BARS + RICH);
    Studio.Made first = studio.video(source, SMALL);
    Studio.Made second =
        studio.adapt(
            new VideoAdapter(), SMALL, studio.task(source, first.output().analysis(), null));

    assertThat(first.output().analysisMillis()).isPositive();
    assertThat(second.output().analysisMillis()).isZero();
    assertThat(second.output().analysis()).isEqualTo(first.output().analysis());
    assertThat(
            studio.measure("-i " + first.file() + " -i " + second.file() + " -lavfi ssim", "All:"))
        .singleElement()
        .matches(ssim -> ssim > 0.99);
  }

  @Test
  void aPlainTitleGetsACoarserLevelThanADetailedOne() {
    Path plain = studio.clip("plain.mp4", BARS + RICH + "-vf gblur=12");
    Path detailed = studio.clip("detailed.mp4", BARS + RICH + "-vf noise=c0s=40");
    assertThat(studio.video(plain, SMALL).output().analysis())
        .isGreaterThan(studio.video(detailed, SMALL).output().analysis());
  }

  @Test
  void aKeyframeSummaryShowsEachSceneWithTheSound() {
    String scenes =
        "-filter_complex color=black:s=256x144:r=10:d=1[k];testsrc2=s=256x144:r=10:d=3[a];"
            + "smptebars=s=256x144:r=10:d=3[b];rgbtestsrc=s=256x144:r=10:d=3.1[c];"
            + "[k][a][b][c]concat=4;sine=d=10.1 -g 10 -pix_fmt yuv420p";
    Path source = studio.clip("a.mp4", scenes + RICH);
    VideoVersion summary = new VideoVersion(96, 32, true);
    Studio.Made first = studio.video(source, summary);
    Studio.Made second =
        studio.adapt(
            new VideoAdapter(), summary, studio.task(source, first.output().analysis(), null));

    assertThat(first.output().analysis()).isEqualTo("scenes1:10100000:4,13,12");
    assertThat(
            studio.measure(
                "-i " + first.file() + " -vf select=gt(scene\\,0.01),showinfo", "pts_time:"))
        .containsExactly(4.25, 7.25);
    assertThat(studio.show(first.file(), "stream=codec_name")).isEqualTo("h264,aac");
    assertThat(studio.seconds(first.file())).isCloseTo(10.1, within(0.1));
    assertThat(second.file()).hasSameBinaryContentAs(first.file());
  }

  @ParameterizedTest
  @CsvSource({
    "a.mp3,-b:a 192k,audio/mpeg,mp3",
    "a.ogg,-c:a libvorbis -b:a 160k,audio/ogg,opus",
    "a.webm,-c:a libopus -b:a 160k,audio/webm,opus",
    "a.wav,-ac 6,audio/mp4,aac",
    "a.flac,-ar 96000,audio/mp4,aac",
    "a.mp4,-b:a 160k,audio/mp4,aac"
  })
  void soundGetsTheBitRateInAFormatThatItsClientPlays(
      String name, String options, String type, String codec) throws IOException {
    Path source = studio.clip(name, "-f lavfi -i anoisesrc=d=3:c=pink:seed=1 -ac 2 " + options);
    Studio.Made made = studio.video(source, SMALL);

    assertThat(made.output().rendition().contentType()).isEqualTo(type);
    assertThat(studio.show(made.file(), "stream=codec_name,channels")).isEqualTo(codec + ",2");
    assertThat(studio.seconds(made.file())).isCloseTo(3, within(0.1));
    assertThat(Files.size(made.file()) * 8 / 3000).isBetween(24L, 60L);
  }

  /**
   * Compares thumbnails in RGB, where a wrong turn, range or matrix shows and lost detail does not.
   */
  private double psnr(Path source, Path made) {
    String shown = "format=gbrp,scale=12:12:flags=area,settb=1/10,setpts=N";
    String graph = " -lavfi [0]" + shown + "[a];[1]" + shown + "[b];[a][b]psnr";
    return studio.measure("-i " + source + " -i " + made + graph, "average:").get(0);
  }

  private record Viewer(Path stream, List<Long> sizes) implements Job.Progress {
    Viewer(Path stream) {
      this(stream, new CopyOnWriteArrayList<>());
    }

    @Override
    public void grew(long bytes) {
      sizes.add(bytes);
    }
  }
}
