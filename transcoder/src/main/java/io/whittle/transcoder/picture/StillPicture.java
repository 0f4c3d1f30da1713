package io.whittle.transcoder.picture;

import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGRA;

import io.whittle.config.PictureVersion.Format;
import io.whittle.config.Reason;
import io.whittle.transcoder.PictureNotes;
import io.whittle.transcoder.PictureSignature;
import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.picture.format.LossyFormat;
import io.whittle.transcoder.picture.format.Png;
import io.whittle.transcoder.picture.format.Webp;
import io.whittle.transcoder.picture.header.PictureHeader;
import io.whittle.transcoder.picture.header.Size;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The steps for a picture of one frame. */
final class StillPicture {
  /**
   * Halving in the decoder is not Lanczos. Scaling by this much afterwards hides the difference.
   */
  private static final double SEARCH_HEADROOM = 1.4;

  private final Assignment assignment;
  private final PictureHeader header;
  private final Path output;

  StillPicture(Assignment assignment) {
    this.assignment = assignment;
    header = assignment.header();
    output = assignment.task().output();
  }

  Output make(Packet file) throws IOException {
    Planner planner = assignment.planner();
    int halvings =
        header.format() == PictureSignature.JPEG ? halvings(planner.plan(Look.PHOTO)) : 0;
    try (Frame decoded = Decoding.source(file, header, halvings)) {
      Look look = assignment.sourceNotes().isPresent() ? Look.PHOTO : Look.of(decoded);
      if (look.transparent() && header.format() == PictureSignature.BMP) {
        throw new Refusal(Reason.WOULD_LOSE, "browsers differ on a bitmap's transparency");
      }
      Plan plan = planner.plan(look);
      if (halvings(plan) >= halvings) {
        return write(decoded, look, plan);
      }
      try (Frame whole = Decoding.source(file, header, 0)) {
        return write(whole, look, plan);
      }
    }
  }

  private int halvings(Plan plan) {
    double headroom = assignment.target().fixedQuality() > 0 ? 1 : SEARCH_HEADROOM;
    return Decoding.halvings(header, plan.size(), headroom);
  }

  private Output write(Frame decoded, Look look, Plan plan) throws IOException {
    return plan.lossless() ? writeLossless(decoded, look, plan) : writeLossy(decoded, look, plan);
  }

  private Output writeLossless(Frame decoded, Look look, Plan plan) throws IOException {
    boolean png = plan.format() == Format.PNG;
    int pixelFormat = png ? Png.pixelFormat(look.transparent()) : AV_PIX_FMT_BGRA;
    try (Frame picture = shape(decoded, look, plan, pixelFormat)) {
      if (png) {
        Files.write(output, Png.encode(picture, header.profile()));
      } else {
        Webp webp = new Webp();
        webp.write(webp.encodeLossless(picture), assignment.tags(plan), output);
      }
    }
    return Output.unanalysed(assignment.rendition(plan, ""));
  }

  private Output writeLossy(Frame decoded, Look look, Plan plan) throws IOException {
    LossyFormat codec = LossyFormat.of(plan.format());
    try (Frame picture = shape(decoded, look, plan, codec.pixelFormat(look.transparent()))) {
      QualityChoice choice = new QualityChoice(assignment, plan.format(), picture);
      Optional<Analysis> analysis = choice.analyse(look);
      int quality = analysis.map(Analysis::quality).orElse(assignment.target().fixedQuality());
      codec.write(choice.encode(quality), assignment.tags(plan), output);
      String notes = notes(look, plan, analysis.map(Analysis::ssim).orElse(1.0));
      return new Output(
          assignment.rendition(plan, notes),
          analysis.map(Analysis::text).orElse(null),
          choice.analysisMillis());
    }
  }

  private Frame shape(Frame decoded, Look look, Plan plan, int pixelFormat) {
    return Shaping.shape(
        decoded, header.orientation(), plan.size(), pixelFormat, look.transparent());
  }

  /** Notes offer a version as a source. AVIF is no quicker to read than the original. */
  private String notes(Look look, Plan plan, double ssim) {
    Size natural = assignment.natural();
    return look.equals(Look.PHOTO) && plan.format() != Format.AVIF
        ? new PictureNotes(natural.width(), natural.height(), ssim).text()
        : "";
  }
}
