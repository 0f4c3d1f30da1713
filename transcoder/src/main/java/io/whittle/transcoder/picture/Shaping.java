package io.whittle.transcoder.picture;

import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGRA;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVA420P;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;

import io.whittle.config.Reason;
import io.whittle.transcoder.ffmpeg.FilterGraph;
import io.whittle.transcoder.ffmpeg.Frame;
import io.whittle.transcoder.ffmpeg.Scaler;
import io.whittle.transcoder.picture.header.Orientation;
import io.whittle.transcoder.picture.header.Size;
import io.whittle.transcoder.task.Refusal;
import java.nio.ByteBuffer;
import org.bytedeco.ffmpeg.avutil.AVRational;

/** Brings decoded pixels to the size, orientation and pixel format that an encoder takes. */
final class Shaping {
  private Shaping() {}

  /** Scales first, so that only the small picture is turned. */
  static Frame shape(
      Frame source, Orientation orientation, Size upright, int pixelFormat, boolean transparent) {
    Size size = orientation.turn(upright);
    if (transparent && size.width() != source.width()) {
      try (Frame resized = filter(source, resizingWithAlpha(size))) {
        return shape(resized, orientation, upright, pixelFormat, false);
      }
    }
    try (Frame scaled = Scaler.convert(source, size.width(), size.height(), pixelFormat)) {
      if (source.format() == AV_PIX_FMT_BGRA
          && pixelFormat == AV_PIX_FMT_YUVA420P
          && size.width() == source.width()) {
        copyAlpha(source, scaled);
      }
      // A flip leaves rows that run backwards in memory, and the copy undoes that.
      return orientation == Orientation.UPRIGHT
          ? scaled.share()
          : filter(scaled, turning(orientation) + ",copy");
    }
  }

  /** The scaler rounds alpha on its way to YUV, even when the size stays. */
  private static void copyAlpha(Frame bgra, Frame yuva) {
    ByteBuffer from = bgra.plane(0, bgra.height());
    ByteBuffer to = yuva.plane(3, yuva.height());
    byte[] pixels = new byte[4 * bgra.width()];
    byte[] alpha = new byte[bgra.width()];
    for (int y = 0; y < bgra.height(); y++) {
      from.get(y * bgra.stride(0), pixels);
      for (int x = 0; x < alpha.length; x++) {
        alpha[x] = pixels[4 * x + 3];
      }
      to.put(y * yuva.stride(3), alpha);
    }
  }

  /** Unless colours are weighted by alpha, those of invisible pixels bleed into the outline. */
  private static String resizingWithAlpha(Size size) {
    return "format=gbrap,format=gbrap16,premultiply=inplace=1,scale="
        + size
        + ":flags=lanczos+accurate_rnd,unpremultiply=inplace=1,format=gbrap,format=bgra";
  }

  private static String turning(Orientation orientation) {
    return switch (orientation) {
      case UPRIGHT -> "null";
      case MIRROR -> "hflip";
      case HALF_TURN -> "hflip,vflip";
      case FLIP -> "vflip";
      case TRANSPOSE -> "transpose=cclock_flip";
      case TURN_RIGHT -> "transpose=clock";
      case TRANSVERSE -> "transpose=clock_flip";
      case TURN_LEFT -> "transpose=cclock";
    };
  }

  private static Frame filter(Frame source, String chain) {
    source.raw().pts(0);
    try (AVRational timeBase = av_make_q(1, 1);
        FilterGraph graph = FilterGraph.video(source, timeBase, chain);
        Frame filtered = new Frame()) {
      graph.send(source);
      graph.finish();
      if (!graph.receive(filtered)) {
        throw new Refusal(Reason.UNSUPPORTED, "the filters " + chain + " gave no picture");
      }
      filtered.raw().sample_aspect_ratio().num(0).den(1);
      return filtered.share();
    }
  }
}
