package io.whittle.transcoder.picture;

import io.whittle.config.PictureVersion;
import io.whittle.transcoder.ffmpeg.Decoder;
import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.picture.format.LossyFormat;
import io.whittle.transcoder.task.CpuTimer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Settles the quality of one shaped picture, and keeps the trials so that none is run twice. */
final class QualityChoice {
  private static final int GRAPHIC_FLOOR = 80;

  /** Photographs settle about equally often below and above this. */
  private static final int FIRST_TRIAL_ABOVE_FLOOR = 15;

  /**
   * The loss that the search cannot see: a viewer's decoder rounds to RGB, and the reference is
   * resized from the whole original by another program.
   */
  private static final double UNSEEN_LOSS = 0.002;

  /** The share of a source version's own loss that is left after shrinking it by 1.4 or more. */
  private static final double INHERITED_SHARE = 0.4;

  private final Assignment assignment;
  private final PictureVersion.Format format;
  private final LossyFormat codec;
  private final Frame picture;
  private final Map<Integer, byte[]> encodes = new HashMap<>();
  private double lastEncodeMillis;
  private double analysisMillis;

  /** The caller keeps the picture open for as long as this is used. */
  QualityChoice(Assignment assignment, PictureVersion.Format format, Frame picture) {
    this.assignment = assignment;
    this.format = format;
    this.picture = picture;
    codec = LossyFormat.of(format);
  }

  /** The analysis to encode by, or nothing when the quality is fixed. */
  Optional<Analysis> analyse(Look look) {
    if (assignment.target().fixedQuality() > 0) {
      return Optional.empty();
    }
    return assignment
        .earlierAnalysis()
        .filter(earlier -> earlier.format() == format)
        .or(() -> Optional.of(search(look)));
  }

  byte[] encode(int quality) {
    return encodes.computeIfAbsent(
        quality,
        wanted -> {
          CpuTimer timer = new CpuTimer();
          byte[] coded = codec.encode(picture, wanted);
          lastEncodeMillis = timer.millis();
          return coded;
        });
  }

  /** The CPU time that the analysis will spare a later job. */
  double analysisMillis() {
    return analysisMillis;
  }

  private Analysis search(Look look) {
    CpuTimer timer = new CpuTimer();
    double target = assignment.target().ssimThousandths() / 1000.0;
    double inherited =
        assignment.sourceNotes().map(notes -> INHERITED_SHARE * (1 - notes.ssim())).orElse(0.0);
    double allowance = UNSEEN_LOSS + inherited;
    int floor = Math.max(floorFor(target), look.graphic() ? GRAPHIC_FLOOR : 1);
    int trials = assignment.task().hurried() ? 1 : QualitySearch.MOST_TRIALS;
    Ssim ssim = new Ssim(picture);
    QualitySearch.Trial chosen =
        new QualitySearch(Math.min(1, target + allowance), floor, codec::coarseness)
            .run(
                isKnownSmooth(target) ? floor : floor + FIRST_TRIAL_ABOVE_FLOOR,
                trials,
                quality -> measure(ssim, quality));
    // A trial that is delivered is the last encode, which a later job has to run too.
    double delivered = encodes.containsKey(chosen.quality()) ? lastEncodeMillis : 0;
    analysisMillis = Math.max(0, timer.millis() - delivered);
    return new Analysis(
        assignment.sourceName(), format, chosen.quality(), chosen.ssim() - inherited);
  }

  /** A source version with under half the loss that is allowed here will pass at the floor. */
  private boolean isKnownSmooth(double target) {
    return assignment
        .sourceNotes()
        .filter(notes -> 1 - notes.ssim() < (1 - target) / 2)
        .isPresent();
  }

  /** From 35 at an SSIM of 0.92 to 60 at 0.97. */
  private static int floorFor(double ssim) {
    return (int) Math.max(20, Math.round(55 + 500 * (ssim - 0.96)));
  }

  /** Alpha is lossless and slow to code, so a trial leaves it out. */
  private byte[] encodeTrial(int quality) {
    if (picture.format() == codec.pixelFormat(false)) {
      return encode(quality);
    }
    try (Frame opaque = picture.share()) {
      opaque.raw().format(codec.pixelFormat(false));
      return codec.encode(opaque, quality);
    }
  }

  private double measure(Ssim ssim, int quality) {
    try (Decoder decoder = new Decoder(codec.codecId(), context -> {});
        Packet coded = Packet.of(encodeTrial(quality));
        Frame decoded = Decoding.next(decoder, coded)) {
      return ssim.of(decoded);
    }
  }
}
