package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_from_context;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_NONE;

import io.whittle.transcoder.ffmpeg.Encoder;
import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.ffmpeg.Packet;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avutil.AVRational;

/** Encodes frames whose times are in the encoder's time base. */
final class EncodedTrack implements Track {
  private final Frames source;
  private final Encoder encoder;
  private final Frame frame;
  private boolean finished;

  EncodedTrack(Scope scope, Frames source, Encoder encoder) {
    this.source = source;
    this.encoder = scope.own(encoder);
    frame = scope.own(new Frame());
  }

  @Override
  public void describe(AVCodecParameters into) {
    Ffmpeg.check(avcodec_parameters_from_context(into, encoder.raw()), "describing a track");
  }

  @Override
  public AVRational timeBase() {
    return encoder.raw().time_base();
  }

  @Override
  public boolean next(Packet into) {
    while (!encoder.receive(into)) {
      if (finished) {
        return false;
      }
      if (source.next(frame)) {
        // An encoder would take the source's frame type as an order.
        frame.raw().pict_type(AV_PICTURE_TYPE_NONE);
        encoder.send(frame);
      } else {
        finished = true;
        encoder.finish();
      }
    }
    return true;
  }
}
