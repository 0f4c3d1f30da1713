package io.whittle.transcoder.video;

import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avcodec.AVDISCARD_NONREF;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_flush_buffers;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.av_seek_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entry_from_timestamp;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;

import io.whittle.config.Reason;
import io.whittle.transcoder.ffmpeg.Decoder;
import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.task.Refusal;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avformat.AVIndexEntry;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;

/** The frames of one stream. Each has a time and a duration, whatever the container left out. */
final class Decoded implements Frames {
  /** Sound is often cut in the middle of its first and last frames, and players pass over that. */
  private static final int BAD_SOUND_PACKETS = 2;

  /** Matroska's index is not read until the first seek, so a leap this long is taken on trust. */
  private static final long BLIND_LEAP_MICROS = 8L * Micros.PER_SECOND;

  private static final long ALIGNMENT_PIXELS = 128;

  private final Probe probe;
  private final Demuxer demuxer;
  private final AVStream stream;
  private final AVRational timeBase;
  private final Decoder decoder;
  private final Packet packet;
  private final boolean video;
  private int forgivable;
  private boolean drained;
  private boolean leapt;
  private long readMicros;
  private long endMicros;

  Decoded(Scope scope, Probe probe, int index) {
    this.probe = probe;
    demuxer = new Demuxer(scope, probe.file());
    stream = demuxer.select(index);
    timeBase = stream.time_base();
    video = stream.codecpar().codec_type() == AVMEDIA_TYPE_VIDEO;
    forgivable = video ? 0 : BAD_SOUND_PACKETS;
    decoder = scope.own(new Decoder(stream.codecpar().codec_id(), this::setUp));
    packet = scope.own(new Packet());
  }

  private void setUp(AVCodecContext context) {
    Ffmpeg.check(avcodec_parameters_to_context(context, stream.codecpar()), "setting up a decoder");
    context.pkt_timebase(timeBase);
    if (video) {
      // The probe saw only the first frames. Later ones may be larger, but not without bound.
      long side = probe.limits().videoLongSide() + ALIGNMENT_PIXELS;
      context.max_pixels(Math.min(Integer.MAX_VALUE, side * side)).thread_count(H264.THREADS);
    }
  }

  /** Leaves out the frames that no other frame depends on. */
  void skipDisposableFrames() {
    decoder.raw().skip_frame(AVDISCARD_NONREF);
  }

  /** Where the latest frame, or the latest packet that was read, ends. */
  long endMicros() {
    return Math.max(endMicros, readMicros);
  }

  /** Leaps to the last key frame before this time, if that is ahead. */
  void approach(long micros) {
    long target = Micros.toTicks(micros + demuxer.startMicros(), timeBase);
    AVIndexEntry key =
        avformat_index_get_entry_from_timestamp(stream, target, AVSEEK_FLAG_BACKWARD);
    boolean ahead = key != null && fromStart(key.timestamp()) > readMicros;
    boolean blind = !leapt && demuxer.container().equals("matroska");
    if ((ahead || (blind && micros - readMicros > BLIND_LEAP_MICROS))
        && av_seek_frame(demuxer.raw(), stream.index(), target, AVSEEK_FLAG_BACKWARD) >= 0) {
      avcodec_flush_buffers(decoder.raw());
      leapt = true;
    }
  }

  @Override
  public boolean next(Frame into) {
    while (true) {
      try {
        if (decoder.receive(into)) {
          break;
        }
      } catch (Refusal undecodable) {
        damaged(undecodable.getMessage());
      }
      if (drained) {
        return false;
      }
      feed();
    }
    AVFrame frame = into.raw();
    if (frame.decode_error_flags() != 0 || (frame.flags() & AVFrame.AV_FRAME_FLAG_CORRUPT) != 0) {
      damaged("a frame is damaged");
    }
    stamp(frame);
    return true;
  }

  private void feed() {
    drained = !demuxer.read(packet);
    try {
      if (drained) {
        decoder.finish();
      } else if ((packet.raw().flags() & AV_PKT_FLAG_CORRUPT) != 0 && video) {
        throw new Refusal(Reason.CORRUPT, "a packet is cut off");
      } else {
        noteProgress();
        decoder.send(packet);
      }
    } catch (Refusal undecodable) {
      damaged(undecodable.getMessage());
    }
  }

  private void noteProgress() {
    long ticks = packet.raw().pts() != AV_NOPTS_VALUE ? packet.raw().pts() : packet.raw().dts();
    if (ticks != AV_NOPTS_VALUE) {
      readMicros = Math.max(readMicros, fromStart(ticks + packet.raw().duration()));
    }
  }

  /** After a leap, frames may miss their references through no fault of the file. */
  private void damaged(@Nullable String detail) {
    if (!leapt && forgivable-- <= 0) {
      throw new Refusal(Reason.CORRUPT, detail + " at " + endMicros / 1000 + " ms");
    }
  }

  private void stamp(AVFrame frame) {
    long ticks = frame.best_effort_timestamp();
    long micros = ticks == AV_NOPTS_VALUE ? endMicros : fromStart(ticks);
    probe.checkTime(micros);
    long duration = duration(frame);
    frame.pts(micros).duration(duration);
    endMicros = micros + duration;
  }

  private long duration(AVFrame frame) {
    if (!video) {
      return (long) frame.nb_samples() * Micros.PER_SECOND / frame.sample_rate();
    }
    return frame.duration() > 0
        ? Micros.of(frame.duration(), timeBase)
        : Math.round(Micros.PER_SECOND / requireNonNull(probe.video()).framesPerSecond());
  }

  private long fromStart(long ticks) {
    return Micros.of(ticks, timeBase) - demuxer.startMicros();
  }
}
