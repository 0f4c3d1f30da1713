package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avcodec.AV_FIELD_PROGRESSIVE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DOVI_CONF;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_FRAME_CROPPING;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_SPHERICAL;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_STEREO3D;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_frame_rate;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_sample_aspect_ratio;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_ALPHA;
import static org.bytedeco.ffmpeg.global.avutil.AV_STEREO3D_2D;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_get;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;

import io.whittle.config.Reason;
import io.whittle.transcoder.MediaLimits;
import io.whittle.transcoder.task.Refusal;
import java.nio.ByteOrder;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;

/** A source's video track. */
record VideoStream(
    int index, Geometry geometry, Colours colours, double framesPerSecond, boolean interlaced) {

  static VideoStream of(Demuxer headers, AVStream stream, MediaLimits limits) {
    AVCodecParameters coded = stream.codecpar();
    if (Math.max(coded.width(), coded.height()) > limits.videoLongSide()) {
      throw new Refusal(Reason.TOO_LARGE, "frames of " + coded.width() + "x" + coded.height());
    }
    if (coded.width() <= 0 || coded.height() <= 0 || coded.format() < 0) {
      throw new Refusal(Reason.CORRUPT, "the video cannot be decoded");
    }
    refuseLosses(stream);
    Geometry geometry =
        Geometry.of(
            coded.width(),
            coded.height(),
            ratio(av_guess_sample_aspect_ratio(headers.raw(), stream, null), 1),
            sideData(coded, AV_PKT_DATA_FRAME_CROPPING, ByteOrder.LITTLE_ENDIAN),
            sideData(coded, AV_PKT_DATA_DISPLAYMATRIX, ByteOrder.nativeOrder()));
    double guessed = ratio(av_guess_frame_rate(headers.raw(), stream, null), 25);
    return new VideoStream(
        stream.index(),
        geometry,
        Colours.of(coded),
        Math.max(1, Math.min(60, guessed)),
        coded.field_order() > AV_FIELD_PROGRESSIVE);
  }

  private static void refuseLosses(AVStream stream) {
    AVCodecParameters coded = stream.codecpar();
    // WebM keeps its alpha beside the frames, where the decoder does not look.
    AVDictionaryEntry alphaMode = av_dict_get(stream.metadata(), "alpha_mode", null, 0);
    if ((av_pix_fmt_desc_get(coded.format()).flags() & AV_PIX_FMT_FLAG_ALPHA) != 0
        || (alphaMode != null && !alphaMode.value().getString().equals("0"))) {
      throw new Refusal(Reason.WOULD_LOSE, "the video has transparency");
    }
    int[] stereo = sideData(coded, AV_PKT_DATA_STEREO3D, ByteOrder.nativeOrder());
    if (find(coded, AV_PKT_DATA_SPHERICAL) != null
        || (stereo.length > 0 && stereo[0] != AV_STEREO3D_2D)) {
      throw new Refusal(Reason.WOULD_LOSE, "the video is spherical or stereoscopic");
    }
    if (find(coded, AV_PKT_DATA_DOVI_CONF) != null) {
      throw new Refusal(Reason.COLOUR, "the video is Dolby Vision");
    }
  }

  private static double ratio(AVRational ratio, double fallback) {
    return ratio.num() > 0 && ratio.den() > 0 ? (double) ratio.num() / ratio.den() : fallback;
  }

  /** The side data as 32-bit numbers, or none. */
  private static int[] sideData(AVCodecParameters coded, int type, ByteOrder order) {
    AVPacketSideData found = find(coded, type);
    if (found == null) {
      return new int[0];
    }
    int[] numbers = new int[(int) found.size() / Integer.BYTES];
    found.data().capacity(found.size()).asByteBuffer().order(order).asIntBuffer().get(numbers);
    return numbers;
  }

  private static @Nullable AVPacketSideData find(AVCodecParameters coded, int type) {
    return av_packet_side_data_get(coded.coded_side_data(), coded.nb_coded_side_data(), type);
  }
}
