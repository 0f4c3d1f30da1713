package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_H264;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;

import io.whittle.transcoder.ffmpeg.Decoder;
import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.picture.Ssim;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.jspecify.annotations.Nullable;

/** Chooses the encoder's level for one title, from two trial encodes of a few short samples. */
final class LevelSearch {
  /** For a job that has no time to search. */
  static final int USUAL_LEVEL = 28;

  private static final int BEST_LEVEL = 24;
  private static final int WORST_LEVEL = 32;
  private static final int LEAST_MEASURABLE_SIDE = 16;
  private static final int MOST_SAMPLES = 3;
  private static final int FRAMES_PER_SAMPLE = 16;
  private static final long MICROS_PER_SAMPLE = 30L * Micros.PER_SECOND;

  /** Samples wait in memory, uncompressed. */
  private static final long MOST_SAMPLE_PIXELS = 48L * 1280 * 720;

  /** About what one level costs, in decibels of SSIM. */
  private static final double DECIBELS_PER_LEVEL = 0.5;

  private static final Pattern ANALYSIS = Pattern.compile("level1:([a-z0-9]+):(\\d{2})");

  private final H264 encoder;
  private final Screen screen;
  private final List<Frame> samples = new ArrayList<>();

  private LevelSearch(H264 encoder, Screen screen) {
    this.encoder = encoder;
    this.screen = screen;
  }

  static int choose(H264 encoder, Probe probe, Screen screen) {
    if (screen.shortSide() < LEAST_MEASURABLE_SIDE) {
      return USUAL_LEVEL;
    }
    try (Scope scope = new Scope()) {
      LevelSearch search = new LevelSearch(encoder, screen);
      search.takeSamples(scope, probe);
      return search.samples.isEmpty() ? USUAL_LEVEL : search.search();
    }
  }

  static String write(H264 encoder, int level) {
    return "level1:" + encoder.library() + ":" + level;
  }

  /** The level that an earlier search found, if it was for this encoder. */
  static OptionalInt read(H264 encoder, @Nullable String analysis) {
    Matcher parts = ANALYSIS.matcher(String.valueOf(analysis));
    return parts.matches() && parts.group(1).equals(encoder.library())
        ? OptionalInt.of(clamp(Integer.parseInt(parts.group(2))))
        : OptionalInt.empty();
  }

  /** A smaller picture goes to a slower link, and may lose more. */
  static double targetSsim(int shortSide) {
    return Math.min(0.975, 0.94 + shortSide * 0.00005);
  }

  private int search() {
    double target = decibels(targetSsim(screen.shortSide()));
    double first = decibels(trial(USUAL_LEVEL));
    int guess = clamp(USUAL_LEVEL + (first - target) / DECIBELS_PER_LEVEL);
    if (Math.abs(guess - USUAL_LEVEL) <= 1) {
      return guess;
    }
    double slope = (first - decibels(trial(guess))) / (guess - USUAL_LEVEL);
    // A flat line means that the cap on the bit rate decides, whatever the level.
    return slope < DECIBELS_PER_LEVEL / 10
        ? Math.max(guess, USUAL_LEVEL)
        : clamp(USUAL_LEVEL + (first - target) / slope);
  }

  private void takeSamples(Scope scope, Probe probe) {
    long count = Math.min(MOST_SAMPLES, 2 + probe.durationMicros() / MICROS_PER_SAMPLE);
    long pixels = (long) screen.geometry().shownWidth() * screen.geometry().shownHeight();
    long length = Math.min(FRAMES_PER_SAMPLE, Math.max(2, MOST_SAMPLE_PIXELS / pixels / count));
    Decoded decoded = new Decoded(scope, probe, screen.source().index());
    Frames scaled = screen.moving(scope, decoded);
    for (int sample = 1; sample <= count; sample++) {
      // A sample starts at the key frame before its time, which spares decoding up to it.
      decoded.approach(probe.durationMicros() * sample / (count + 1));
      for (int taken = 0; taken < length; taken++) {
        Frame frame = scope.own(new Frame());
        if (!scaled.next(frame)) {
          return;
        }
        long ticks = Math.round(H264.TICKS_PER_SECOND / screen.framesPerSecond());
        frame.raw().pts(samples.size() * ticks).duration(ticks);
        samples.add(frame);
      }
    }
  }

  /** The mean luma SSIM of the samples after encoding at this level. */
  private double trial(int level) {
    try (Scope scope = new Scope()) {
      Track coded = new EncodedTrack(scope, replay(), encoder.forMoving(screen, level));
      Decoder decoder = scope.own(decoderFor(coded));
      Packet packet = scope.own(new Packet());
      Frame result = scope.own(new Frame());
      double sum = 0;
      int compared = 0;
      for (boolean more = true; more; ) {
        more = coded.next(packet);
        if (more) {
          decoder.send(packet);
        } else {
          decoder.finish();
        }
        while (decoder.receive(result)) {
          sum += new Ssim(samples.get(compared++)).of(result);
        }
      }
      return sum / compared;
    }
  }

  private Frames replay() {
    Iterator<Frame> remaining = samples.iterator();
    return into -> remaining.hasNext() && Frames.share(remaining.next(), into);
  }

  private static Decoder decoderFor(Track coded) {
    AVCodecParameters parameters = Ffmpeg.allocated(avcodec_parameters_alloc());
    try {
      coded.describe(parameters);
      return new Decoder(
          AV_CODEC_ID_H264, context -> avcodec_parameters_to_context(context, parameters));
    } finally {
      avcodec_parameters_free(parameters);
    }
  }

  private static double decibels(double ssim) {
    return -10 * Math.log10(Math.max(1e-4, 1 - ssim));
  }

  private static int clamp(double level) {
    return (int) Math.max(BEST_LEVEL, Math.min(WORST_LEVEL, Math.floor(level)));
  }
}
