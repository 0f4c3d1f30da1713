package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_DURATION_FROM_BITRATE;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_SUBTITLE;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_get;

import io.whittle.config.Reason;
import io.whittle.transcoder.MediaLimits;
import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.jspecify.annotations.Nullable;

/**
 * What a source holds, read from its headers. Reading it refuses whatever must pass untouched.
 *
 * @param durationMicros 0 when the file does not say
 * @param exactDuration false when the duration is a guess from the bit rate
 */
record Probe(
    SourceFile file,
    Demuxer headers,
    long durationMicros,
    boolean exactDuration,
    MediaLimits limits,
    @Nullable VideoStream video,
    @Nullable SoundStream sound) {

  /** A last frame's duration is often not stored, and sound is padded to whole frames. */
  private static final long END_SLACK_MICROS = 1_000_000;

  static Probe read(Scope scope, Task task) throws IOException {
    Ffmpeg.load();
    SourceFile file = scope.own(new SourceFile(task));
    MediaLimits limits = task.limits();
    if (file.length() > limits.videoBytes()) {
      throw new Refusal(Reason.TOO_LARGE, "more than " + limits.videoBytes() + " bytes");
    }
    Demuxer headers = new Demuxer(scope, file);
    Completeness.check(file, headers);
    refuseSealed(headers);
    if (!streams(headers, AVMEDIA_TYPE_SUBTITLE).isEmpty()) {
      throw new Refusal(Reason.WOULD_LOSE, "the file has subtitles");
    }
    Probe probe =
        new Probe(
            file,
            headers,
            Math.max(0, headers.raw().duration()),
            headers.raw().duration_estimation_method() != AVFMT_DURATION_FROM_BITRATE,
            limits,
            only(headers, AVMEDIA_TYPE_VIDEO)
                .map(s -> VideoStream.of(headers, s, limits))
                .orElse(null),
            only(headers, AVMEDIA_TYPE_AUDIO).map(SoundStream::of).orElse(null));
    probe.checkTime(probe.durationMicros);
    return probe;
  }

  /** The bit rate of the whole file, or nothing when its duration is not known. */
  OptionalLong kbps() {
    return durationMicros > 0
        ? OptionalLong.of(file.length() * 8000 / durationMicros)
        : OptionalLong.empty();
  }

  /** Stops a file whose time stamps run on past what its header, or the limit, allows. */
  void checkTime(long micros) {
    if (micros / 1000 > limits.videoDuration().toMillis()) {
      throw new Refusal(
          Reason.TOO_LARGE, "longer than " + limits.videoDuration().toSeconds() + " s");
    }
    if (statesDuration() && micros > durationMicros + END_SLACK_MICROS) {
      throw new Refusal(Reason.CORRUPT, "time stamps run past the end of the file");
    }
  }

  /** Refuses a result that ends before the source says it does. */
  void checkEnd(long micros) {
    // Some containers count their duration from zero, and not from their first time stamp.
    long end = micros + Math.max(0, headers.startMicros());
    if (micros <= 0 || (statesDuration() && end < durationMicros - END_SLACK_MICROS)) {
      throw new Refusal(
          Reason.CORRUPT, "ends after " + micros / 1000 + " ms of " + durationMicros / 1000);
    }
  }

  private boolean statesDuration() {
    return exactDuration && durationMicros > 0;
  }

  /** Encrypted files, and those that a manifest may address by byte ranges. */
  private static void refuseSealed(Demuxer headers) {
    for (AVStream stream : headers.streams()) {
      if (av_dict_get(stream.metadata(), "enc_key_id", null, 0) != null) {
        throw new Refusal(Reason.ENCRYPTED, "a track names a key");
      }
      if (headers.container().equals("mov") && isMedia(stream) && stream.nb_frames() == 0) {
        throw new Refusal(Reason.UNSUPPORTED, "a fragmented MP4 may be part of a stream");
      }
    }
    try (Packet first = new Packet()) {
      if (!headers.read(first)) {
        throw new Refusal(Reason.CORRUPT, "the file has no samples");
      }
    }
  }

  private static boolean isMedia(AVStream stream) {
    int type = stream.codecpar().codec_type();
    return (type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO) && !isCoverArt(stream);
  }

  private static boolean isCoverArt(AVStream stream) {
    return (stream.disposition() & AV_DISPOSITION_ATTACHED_PIC) != 0;
  }

  private static List<AVStream> streams(Demuxer headers, int type) {
    return headers.streams().stream()
        .filter(stream -> stream.codecpar().codec_type() == type && !isCoverArt(stream))
        .toList();
  }

  private static Optional<AVStream> only(Demuxer headers, int type) {
    List<AVStream> streams = streams(headers, type);
    if (streams.size() > 1) {
      throw new Refusal(Reason.WOULD_LOSE, "the file has several tracks of one kind");
    }
    streams.forEach(stream -> checkDecoder(stream.codecpar().codec_id()));
    return streams.stream().findFirst();
  }

  private static void checkDecoder(int codecId) {
    AVCodec decoder = avcodec_find_decoder(codecId);
    if (decoder == null
        || !List.of(Demuxer.DECODERS.split(",")).contains(decoder.name().getString())) {
      throw new Refusal(Reason.UNSUPPORTED, "the codec " + avcodec_get_name(codecId).getString());
    }
  }
}
