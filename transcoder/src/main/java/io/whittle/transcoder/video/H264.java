package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_FRAME_DURATION;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_GLOBAL_HEADER;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;
import static org.bytedeco.ffmpeg.global.avutil.av_d2q;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;

import io.whittle.config.VideoVersion;
import io.whittle.transcoder.ffmpeg.Encoder;
import java.util.Map;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;

/** The H.264 encoders. Both take a quantiser-like level, where lower is better. */
enum H264 {
  X264("libx264") {
    @Override
    Map<String, String> moving(int level, int mostKbps, int bufferKbits) {
      return Map.of(
          "preset",
          "veryfast",
          "crf",
          Integer.toString(level),
          "maxrate",
          mostKbps + "k",
          "bufsize",
          bufferKbits + "k");
    }

    /** One quantiser for all frames, or the repeats of a slide would spend bits refining it. */
    @Override
    Map<String, String> slides(int level) {
      return Map.of(
          "preset", "veryfast",
          "tune", "stillimage,zerolatency",
          "qp", Integer.toString(level),
          "x264-params", "ipratio=1:min-keyint=1");
    }
  },

  /** For the LGPL build of FFmpeg. It has no constant-quality mode, so the level is a floor. */
  OPEN_H264("libopenh264") {
    @Override
    Map<String, String> moving(int level, int mostKbps, int bufferKbits) {
      return Map.of(
          "profile", "high", "b", mostKbps + "k", "qmin", Integer.toString(level), "qmax", "45");
    }

    @Override
    Map<String, String> slides(int level) {
      String quantiser = Integer.toString(level);
      return Map.of("profile", "high", "b", "1M", "qmin", quantiser, "qmax", quantiser);
    }
  };

  static final int TICKS_PER_SECOND = 90_000;

  /** Half of the processors are left to pictures and hits. */
  static final int THREADS =
      Math.max(1, Math.min(4, Runtime.getRuntime().availableProcessors() / 2));

  private static final int KEY_FRAME_SECONDS = 5;
  private static final int SLIDE_KEY_FRAME_SECONDS = 60;

  private final String library;

  H264(String library) {
    this.library = library;
  }

  static H264 best() {
    return Encoder.exists(X264.library) ? X264 : OPEN_H264;
  }

  abstract Map<String, String> moving(int level, int mostKbps, int bufferKbits);

  abstract Map<String, String> slides(int level);

  String library() {
    return library;
  }

  Encoder forMoving(Screen screen, int level) {
    int bufferKbits = VideoVersion.ceilingKbps(screen.shortSide()) + screen.mostKbps();
    return new Encoder(
        library,
        context -> setUp(context, screen, screen.framesPerSecond(), KEY_FRAME_SECONDS),
        moving(level, screen.mostKbps(), bufferKbits));
  }

  Encoder forSlides(Screen screen, int level) {
    return new Encoder(
        library,
        context -> setUp(context, screen, Slides.PER_SECOND, SLIDE_KEY_FRAME_SECONDS),
        slides(level));
  }

  private static void setUp(AVCodecContext context, Screen screen, double rate, int keySeconds) {
    context.width(screen.geometry().shownWidth()).height(screen.geometry().shownHeight());
    context.pix_fmt(AV_PIX_FMT_YUV420P).sample_aspect_ratio(av_make_q(1, 1));
    context.time_base(av_make_q(1, TICKS_PER_SECOND)).framerate(av_d2q(rate, 100_000));
    context.gop_size((int) Math.ceil(rate * keySeconds)).thread_count(THREADS);
    context.flags(context.flags() | AV_CODEC_FLAG_GLOBAL_HEADER | AV_CODEC_FLAG_FRAME_DURATION);
    screen.source().colours().tag(context);
  }
}
