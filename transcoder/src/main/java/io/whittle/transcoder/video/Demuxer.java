package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avcodec.AVDISCARD_ALL;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_ENCRYPTION_INFO;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_get_side_data;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;

import io.whittle.config.Reason;
import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Options;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.task.Refusal;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.javacpp.PointerPointer;

/** An open container. Only the listed demuxers and decoders ever parse its bytes. */
final class Demuxer {
  static final String DECODERS =
      "h264,hevc,vp8,vp9,libaom-av1,mpeg4,msmpeg4,msmpeg4v2,h263,flv,vp6f,mpeg1video,mpeg2video,"
          + "theora,wmv1,wmv2,wmv3,vc1,mjpeg,prores,"
          + "aac,mp3float,mp2,mp2float,ac3,eac3,opus,vorbis,flac,alac,amrnb,amrwb,wmav1,wmav2,"
          + "pcm_u8,pcm_s16le,pcm_s16be,pcm_s24le,pcm_s24be,pcm_s32le,pcm_f32le,pcm_alaw,pcm_mulaw";

  private static final Map<String, String> RESTRICTIONS =
      Map.of(
          "format_whitelist", "mov,matroska,avi,flv,asf,mpeg,ogg,mp3,wav,flac,aiff",
          "codec_whitelist", DECODERS,
          // No protocol has this name, so a reference to another file or URL cannot be followed.
          "protocol_whitelist", "none",
          "max_streams", "32");

  private final ByteFeed feed;
  private final AVFormatContext context;
  private int selected = -1;

  Demuxer(Scope scope, SourceFile file) {
    feed = scope.own(new ByteFeed(file));
    context = Ffmpeg.allocated(avformat_alloc_context()).pb(feed.raw());
    try (Options options = new Options(RESTRICTIONS)) {
      // This frees the context when it fails.
      check(avformat_open_input(context, "", null, options.raw()), "reading the container");
    }
    scope.onClose(() -> avformat_close_input(context));
    check(avformat_find_stream_info(context, (PointerPointer<?>) null), "reading the streams");
  }

  AVFormatContext raw() {
    return context;
  }

  /** The first of the names that FFmpeg has for the container, such as {@code mov}. */
  String container() {
    return context.iformat().name().getString().split(",", -1)[0];
  }

  List<AVStream> streams() {
    return IntStream.range(0, context.nb_streams()).mapToObj(context::streams).toList();
  }

  /** The time stamp that a player shows as zero. */
  long startMicros() {
    return context.start_time() == AV_NOPTS_VALUE ? 0 : context.start_time();
  }

  /** From now on, only this stream is read. */
  AVStream select(int index) {
    selected = index;
    streams().stream().filter(s -> s.index() != index).forEach(s -> s.discard(AVDISCARD_ALL));
    return context.streams(index);
  }

  /** Replaces the packet's content. False at the end of the file. */
  boolean read(Packet into) {
    do {
      into.clear();
      int code = av_read_frame(context, into.raw());
      feed.rethrow();
      if (code == AVERROR_EOF) {
        return false;
      }
      if (code < 0) {
        throw new Refusal(Reason.CORRUPT, "a packet cannot be read");
      }
    } while (into.raw().size() == 0 || (selected >= 0 && into.raw().stream_index() != selected));
    if (av_packet_get_side_data(into.raw(), AV_PKT_DATA_ENCRYPTION_INFO, null) != null) {
      throw new Refusal(Reason.ENCRYPTED, "the samples are encrypted");
    }
    return true;
  }

  private void check(int code, String doing) {
    feed.rethrow();
    Ffmpeg.check(code, doing);
  }
}
