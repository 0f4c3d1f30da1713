package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import org.bytedeco.ffmpeg.avutil.AVRational;

/** The time base that decoded frames are in. */
final class Micros {
  static final int PER_SECOND = 1_000_000;
  static final AVRational BASE = av_make_q(1, PER_SECOND);

  private Micros() {}

  static long of(long ticks, AVRational base) {
    return av_rescale_q(ticks, base, BASE);
  }

  static long toTicks(long micros, AVRational base) {
    return av_rescale_q(micros, BASE, base);
  }
}
