package io.whittle.transcoder.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_ref;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_rescale_ts;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_WRITE;
import static org.bytedeco.ffmpeg.global.avformat.av_write_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_write_trailer;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_output_context2;
import static org.bytedeco.ffmpeg.global.avformat.avformat_free_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avformat.avformat_write_header;
import static org.bytedeco.ffmpeg.global.avformat.avio_closep;
import static org.bytedeco.ffmpeg.global.avformat.avio_flush;
import static org.bytedeco.ffmpeg.global.avformat.avio_open;
import static org.bytedeco.ffmpeg.global.avformat.avio_tell;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_get;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;

import io.whittle.config.Reason;
import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Options;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.task.Refusal;
import java.nio.file.Path;
import java.util.List;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/** An output file. The caller interleaves the packets. */
final class Muxer {
  /** What a player shows. Everything else, location included, is left behind. */
  private static final List<String> KEPT_TAGS =
      List.of("title", "artist", "album", "album_artist", "track", "genre", "date", "copyright");

  private final AVFormatContext context = new AVFormatContext((Pointer) null);
  private final AVIOContext file = new AVIOContext((Pointer) null);
  private final List<Track> tracks;
  private final Packet copy;

  Muxer(Scope scope, Container container, Path path, List<Track> tracks, Demuxer source) {
    this.tracks = tracks;
    copy = scope.own(new Packet());
    BytePointer url = scope.own(new BytePointer("file:" + path, UTF_8));
    BytePointer format = scope.own(new BytePointer(container.muxer()));
    Ffmpeg.check(avformat_alloc_output_context2(context, null, format, url), "choosing a muxer");
    scope.onClose(() -> avformat_free_context(context));
    written(avio_open(file, url, AVIO_FLAG_WRITE));
    scope.onClose(() -> avio_closep(file));
    context.pb(file).metadata(tags(source));
    for (Track track : tracks) {
      AVStream stream = Ffmpeg.allocated(avformat_new_stream(context, null));
      track.describe(stream.time_base(track.timeBase()).codecpar());
    }
    try (Options options = new Options(container.options())) {
      check(avformat_write_header(context, options.raw()));
    }
  }

  /** The caller still owns the packet. */
  void write(int track, Packet packet) {
    copy.clear();
    Ffmpeg.check(av_packet_ref(copy.raw(), packet.raw()), "sharing a packet");
    av_packet_rescale_ts(
        copy.raw(), tracks.get(track).timeBase(), context.streams(track).time_base());
    check(av_write_frame(context, copy.raw().stream_index(track)));
  }

  long position() {
    return avio_tell(file);
  }

  void flush() {
    avio_flush(file);
    written(file.error());
  }

  void finish() {
    check(av_write_trailer(context));
    flush();
  }

  private void check(int code) {
    written(file.error());
    Ffmpeg.check(code, "writing the container");
  }

  private static void written(int code) {
    if (code < 0) {
      throw new Refusal(Reason.DISK_FAILED, "the output cannot be written: error " + -code);
    }
  }

  /** Ogg keeps its tags on the stream, the other containers on the file. */
  private static AVDictionary tags(Demuxer source) {
    AVDictionary from =
        source.container().equals("ogg")
            ? source.raw().streams(0).metadata()
            : source.raw().metadata();
    AVDictionary kept = new AVDictionary((Pointer) null);
    for (String name : KEPT_TAGS) {
      AVDictionaryEntry tag = av_dict_get(from, name, null, 0);
      if (tag != null) {
        av_dict_set(kept, tag.key(), tag.value(), 0);
      }
    }
    return kept;
  }
}
