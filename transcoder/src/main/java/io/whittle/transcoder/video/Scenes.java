package io.whittle.transcoder.video;

import io.whittle.transcoder.ffmpeg.Frame;

/** Says at which steps of a slide show the picture changes. Steps are asked for in order. */
interface Scenes {
  /** Whether a new slide starts at this step, in which case the frame now holds its picture. */
  boolean startsAt(int step, Frame into);

  /** Where the video ends, or {@link Long#MAX_VALUE} while that is not known. */
  long endMicros();
}
