package io.whittle.transcoder.picture;

import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGRA;

import io.whittle.config.PictureVersion;
import io.whittle.config.PictureVersion.Format;
import io.whittle.config.Reason;
import io.whittle.transcoder.ffmpeg.Decoder;
import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.picture.format.AnimatedWebp;
import io.whittle.transcoder.picture.format.Webp;
import io.whittle.transcoder.picture.header.GifFile;
import io.whittle.transcoder.picture.header.Orientation;
import io.whittle.transcoder.picture.header.Size;
import io.whittle.transcoder.task.CpuTimer;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import java.util.OptionalInt;

/** The steps for a GIF of several frames, which becomes a WebP. Its first frame stands for all. */
final class AnimatedGif {
  /**
   * Past the workers' deadline the job would be tried again for every client, so it gives up first.
   */
  private static final double MOST_CPU_MILLIS = 15_000;

  private static final double MILLIS_BEFORE_FORECAST = 2_000;

  private final Assignment assignment;
  private final Packet file;
  private final GifFile gif;
  private final CpuTimer timer = new CpuTimer();

  AnimatedGif(Assignment assignment, Packet file) {
    this.assignment = assignment;
    this.file = file;
    gif = GifFile.read(file.data());
  }

  Output make() throws IOException {
    PictureVersion target = assignment.target();
    Size canvas = assignment.header().stored();
    if (!target.formats().contains(Format.WEBP) || canvas.longSide() > Webp.MOST_SIDE) {
      throw new Refusal(Reason.WOULD_LOSE, "only WebP could keep this animation");
    }
    try (Decoder decoder = Decoding.open(assignment.header(), 0);
        Frame first = decode(decoder, gif.steps().get(0))) {
      Look look = Look.of(first);
      if (look.graphic() || canvas.shortSide() < Planner.LEAST_SIDE) {
        write(canvas, OptionalInt.empty());
        return Output.unanalysed(
            assignment.rendition(new Plan(Format.WEBP, true, canvas, canvas), ""));
      }
      return writeLossy(first, look, target.keepLayout() ? canvas : assignment.planner().fitted());
    }
  }

  private Output writeLossy(Frame first, Look look, Size size) throws IOException {
    try (Frame sample = shape(first, size, new Webp().pixelFormat(look.transparent()))) {
      QualityChoice choice = new QualityChoice(assignment, Format.WEBP, sample);
      Optional<Analysis> analysis = choice.analyse(look);
      int quality = analysis.map(Analysis::quality).orElse(assignment.target().fixedQuality());
      write(size, OptionalInt.of(quality));
      return new Output(
          assignment.rendition(new Plan(Format.WEBP, false, size, size), ""),
          analysis.map(Analysis::text).orElse(null),
          choice.analysisMillis());
    }
  }

  private void write(Size size, OptionalInt quality) throws IOException {
    try (Decoder decoder = Decoding.open(assignment.header(), 0);
        Frame sample = Frame.picture(size.width(), size.height(), AV_PIX_FMT_BGRA);
        AnimatedWebp webp = new AnimatedWebp(sample, quality)) {
      int done = 0;
      for (GifFile.Step step : gif.steps()) {
        try (Frame decoded = decode(decoder, step);
            Frame frame = shape(decoded, size, AV_PIX_FMT_BGRA)) {
          webp.add(frame, step.millis());
        }
        giveUpIfTooSlow(++done);
      }
      Files.write(assignment.task().output(), webp.finish(gif.plays()));
    }
  }

  private Frame decode(Decoder decoder, GifFile.Step step) {
    try (Packet packet = Packet.ofSize(step.length())) {
      packet.data().put(file.data().slice(step.offset(), step.length()));
      return Decoding.next(decoder, packet);
    }
  }

  private static Frame shape(Frame frame, Size size, int pixelFormat) {
    boolean needsWeighting = size.width() != frame.width() && Look.hasTransparency(frame);
    return Shaping.shape(frame, Orientation.UPRIGHT, size, pixelFormat, needsWeighting);
  }

  private void giveUpIfTooSlow(int framesDone) {
    double millis = timer.millis();
    double forecast = millis * gif.steps().size() / framesDone;
    if (millis > MILLIS_BEFORE_FORECAST && forecast > MOST_CPU_MILLIS) {
      throw new Refusal(Reason.TOO_LARGE, "the animation would take " + (int) forecast + " ms");
    }
  }
}
