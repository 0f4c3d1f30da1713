package io.whittle.transcoder.video;

import io.whittle.transcoder.ffmpeg.Frame;

/** Fetches the frames that an earlier analysis chose, and decodes as little else as it can. */
final class KnownScenes implements Scenes {
  private final Stepper stepper;
  private final SceneTimes times;
  private int shown;

  KnownScenes(Stepper stepper, SceneTimes times) {
    this.stepper = stepper;
    this.times = times;
  }

  @Override
  public boolean startsAt(int step, Frame into) {
    if (shown == times.steps().size() || (shown > 0 && step < times.steps().get(shown))) {
      return false;
    }
    // Another source of the same title may have no frame in just that step.
    int wanted = times.steps().get(shown++);
    while (!stepper.leapTo(wanted++, into)) {
      if (stepper.endMicros() < Long.MAX_VALUE) {
        return false;
      }
    }
    return true;
  }

  @Override
  public long endMicros() {
    return times.endMicros();
  }
}
