package io.whittle.transcoder.video;

import io.whittle.transcoder.ffmpeg.Frame;

/**
 * A slide show as video. Each slide is repeated at a steady rate, which costs a few bytes a frame:
 * players stall or seek badly on frames that are many seconds apart.
 */
final class Slides implements Frames {
  static final int PER_SECOND = 4;
  static final long STEP_MICROS = Micros.PER_SECOND / PER_SECOND;

  private final Scenes scenes;
  private final Frame chosen;
  private final Frames scaled;
  private final Frame slide;
  private int step;

  Slides(Scope scope, Scenes scenes, Screen screen) {
    this.scenes = scenes;
    chosen = scope.own(new Frame());
    slide = scope.own(new Frame());
    scaled = screen.still(scope, into -> Frames.share(chosen, into));
  }

  @Override
  public boolean next(Frame into) {
    if (step == 0) {
      turn();
    }
    if (slide.width() == 0) {
      return false;
    }
    Frames.share(slide, into);
    long start = step++ * STEP_MICROS;
    // Only a look at the next step shows whether the video ends during this one.
    turn();
    long duration = ticks(Math.min(STEP_MICROS, scenes.endMicros() - start));
    into.raw().pts(ticks(start)).duration(duration);
    return duration > 0;
  }

  private void turn() {
    if (scenes.startsAt(step, chosen)) {
      scaled.next(slide);
    }
  }

  private static long ticks(long micros) {
    return micros * H264.TICKS_PER_SECOND / Micros.PER_SECOND;
  }
}
