package io.whittle.transcoder.video;

import io.whittle.transcoder.ffmpeg.Packet;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avutil.AVRational;

/** The coded packets of one output stream, in decoding order. */
interface Track {
  void describe(AVCodecParameters into);

  AVRational timeBase();

  /** Replaces the packet's content. False at the end. */
  boolean next(Packet into);
}
