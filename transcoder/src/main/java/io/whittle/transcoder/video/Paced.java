package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_move_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.whittle.transcoder.ffmpeg.Frame;

/** Drops frames that follow too closely. The rest keep their times, and last until the next. */
final class Paced implements Frames {
  private final Frames source;
  private final long leastGapMicros;
  private final Frame ahead;
  private boolean started;
  private boolean hasAhead;

  Paced(Scope scope, Frames source, long leastGapMicros) {
    this.source = source;
    this.leastGapMicros = leastGapMicros;
    ahead = scope.own(new Frame());
  }

  @Override
  public boolean next(Frame into) {
    if (!started) {
      started = true;
      hasAhead = source.next(ahead);
    }
    if (!hasAhead) {
      return false;
    }
    av_frame_unref(into.raw());
    av_frame_move_ref(into.raw(), ahead.raw());
    long start = into.raw().pts();
    long end = start + into.raw().duration();
    hasAhead = source.next(ahead);
    while (hasAhead && ahead.raw().pts() < start + leastGapMicros) {
      end = Math.max(end, ahead.raw().pts() + ahead.raw().duration());
      hasAhead = source.next(ahead);
    }
    into.raw().duration((hasAhead ? ahead.raw().pts() : end) - start);
    return true;
  }
}
