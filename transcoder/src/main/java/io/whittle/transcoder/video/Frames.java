package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Frame;

/** Pictures or sound in order of time. */
interface Frames {
  /** Replaces the frame's content. False at the end. */
  boolean next(Frame into);

  /** Makes {@code into} a second owner of the content of {@code from}. Always true. */
  static boolean share(Frame from, Frame into) {
    av_frame_unref(into.raw());
    Ffmpeg.check(av_frame_ref(into.raw(), from.raw()), "sharing a frame");
    return true;
  }
}
