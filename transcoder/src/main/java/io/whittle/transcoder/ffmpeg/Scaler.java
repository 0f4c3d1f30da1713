package io.whittle.transcoder.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.av_opt_set_int;
import static org.bytedeco.ffmpeg.global.swscale.SWS_ACCURATE_RND;
import static org.bytedeco.ffmpeg.global.swscale.SWS_FULL_CHR_H_INP;
import static org.bytedeco.ffmpeg.global.swscale.SWS_FULL_CHR_H_INT;
import static org.bytedeco.ffmpeg.global.swscale.SWS_LANCZOS;
import static org.bytedeco.ffmpeg.global.swscale.sws_alloc_context;
import static org.bytedeco.ffmpeg.global.swscale.sws_freeContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_init_context;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale;

import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.bytedeco.javacpp.Pointer;

/** Changes a picture's size, with Lanczos, and its pixel format, in one pass. */
public final class Scaler {
  private Scaler() {}

  /**
   * A new frame, with none of the source's metadata. YUV is BT.601, in full range for the {@code
   * YUVJ} formats and in limited range for the others.
   */
  public static Frame convert(Frame source, int width, int height, int pixelFormat) {
    SwsContext context = Ffmpeg.allocated(sws_alloc_context());
    try {
      boolean fullRange = source.raw().color_range() == AVCOL_RANGE_JPEG;
      set(context, "srcw", source.width());
      set(context, "srch", source.height());
      set(context, "src_format", source.format());
      set(context, "src_range", fullRange ? 1 : 0);
      set(context, "dstw", width);
      set(context, "dsth", height);
      set(context, "dst_format", pixelFormat);
      set(
          context,
          "sws_flags",
          SWS_LANCZOS | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP);
      Ffmpeg.check(sws_init_context(context, null, null), "preparing to scale");
      return scale(context, source, Frame.picture(width, height, pixelFormat));
    } finally {
      sws_freeContext(context);
    }
  }

  private static Frame scale(SwsContext context, Frame from, Frame to) {
    int code =
        sws_scale(
            context,
            from.raw().data(),
            from.raw().linesize(),
            0,
            from.height(),
            to.raw().data(),
            to.raw().linesize());
    if (code < 0) {
      to.close();
      Ffmpeg.check(code, "scaling");
    }
    return to;
  }

  private static void set(Pointer context, String option, int value) {
    Ffmpeg.check(av_opt_set_int(context, option, value, 0), "setting " + option);
  }
}
