package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_copy;

import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Packet;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVRational;

/** A stream of an MP4 source, unchanged. */
final class CopiedTrack implements Track {
  private final Demuxer demuxer;
  private final AVStream stream;
  private final long startTicks;

  CopiedTrack(Scope scope, Probe probe, int index) {
    demuxer = new Demuxer(scope, probe.file());
    stream = demuxer.select(index);
    startTicks = Micros.toTicks(demuxer.startMicros(), stream.time_base());
  }

  @Override
  public void describe(AVCodecParameters into) {
    Ffmpeg.check(avcodec_parameters_copy(into, stream.codecpar()), "describing a track");
    into.codec_tag(0);
  }

  @Override
  public AVRational timeBase() {
    return stream.time_base();
  }

  @Override
  public boolean next(Packet into) {
    if (!demuxer.read(into)) {
      return false;
    }
    into.raw().pts(into.raw().pts() - startTicks).dts(into.raw().dts() - startTicks);
    return true;
  }
}
