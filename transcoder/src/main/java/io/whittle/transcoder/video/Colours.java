package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_BT709;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_MPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT709;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_RGB;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_SMPTE170M;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_ARIB_STD_B67;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_BT709;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_SMPTE2084;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_RGB;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;

import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;

/** The colour tags of the output, as FFmpeg numbers them. Its samples are always limited-range. */
record Colours(int primaries, int transfer, int matrix, boolean fromRgb) {
  private static final int HIGH_DEFINITION_LINES = 720;

  static Colours of(AVCodecParameters source) {
    int transfer = source.color_trc();
    if (transfer == AVCOL_TRC_SMPTE2084 || transfer == AVCOL_TRC_ARIB_STD_B67) {
      throw new Refusal(Reason.COLOUR, "the video is HDR");
    }
    if ((av_pix_fmt_desc_get(source.format()).flags() & AV_PIX_FMT_FLAG_RGB) != 0) {
      return new Colours(source.color_primaries(), transfer, AVCOL_SPC_BT709, true);
    }
    if (source.color_space() != AVCOL_SPC_UNSPECIFIED && source.color_space() != AVCOL_SPC_RGB) {
      return new Colours(source.color_primaries(), transfer, source.color_space(), false);
    }
    // Players guess the matrix of untagged video from its size, which is about to change.
    return source.height() >= HIGH_DEFINITION_LINES
        ? new Colours(AVCOL_PRI_BT709, AVCOL_TRC_BT709, AVCOL_SPC_BT709, false)
        : new Colours(AVCOL_PRI_UNSPECIFIED, AVCOL_TRC_UNSPECIFIED, AVCOL_SPC_SMPTE170M, false);
  }

  /** Options for the scale filter, which otherwise leaves the matrix alone. */
  String scaleOptions() {
    return fromRgb ? "out_range=tv:out_color_matrix=bt709" : "out_range=tv";
  }

  void tag(AVCodecContext encoder) {
    encoder.color_primaries(primaries).color_trc(transfer).colorspace(matrix);
    encoder.color_range(AVCOL_RANGE_MPEG);
  }
}
