package io.whittle.transcoder.video;

import io.whittle.transcoder.ffmpeg.Frame;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Finds the first frame of each step of a slide show, going forward only. */
final class Stepper {
  private final Decoded decoded;
  private final Frame current;
  private boolean started;
  private boolean ended;
  private long frames;
  private long framesBeforeKey;

  Stepper(Scope scope, Probe probe, VideoStream video) {
    decoded = new Decoded(scope, probe, video.index());
    decoded.skipDisposableFrames();
    current = scope.own(new Frame());
  }

  /** Like {@link #frameOf}, but passes over whole groups of frames without decoding them. */
  boolean leapTo(int step, Frame into) {
    decoded.approach(step * Slides.STEP_MICROS);
    return frameOf(step, into);
  }

  /** False when no frame starts during this step. */
  boolean frameOf(int step, Frame into) {
    while (!ended && (!started || current.raw().pts() < step * Slides.STEP_MICROS)) {
      started = true;
      ended = !decoded.next(current);
      framesBeforeKey =
          (current.raw().flags() & AVFrame.AV_FRAME_FLAG_KEY) != 0 ? frames : framesBeforeKey;
      frames++;
    }
    if (ended || current.raw().pts() >= (step + 1) * Slides.STEP_MICROS) {
      return false;
    }
    return Frames.share(current, into);
  }

  long endMicros() {
    return ended ? decoded.endMicros() : Long.MAX_VALUE;
  }

  long framesDecoded() {
    return frames;
  }

  /** How many frames came before the key frame that the current frame depends on. */
  long framesBeforeKey() {
    return framesBeforeKey;
  }
}
