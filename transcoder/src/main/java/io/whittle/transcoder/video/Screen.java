package io.whittle.transcoder.video;

import io.whittle.config.VideoVersion;
import io.whittle.transcoder.ffmpeg.FilterGraph;
import java.util.ArrayList;
import java.util.List;

/**
 * The picture that a video is cut down to.
 *
 * @param geometry the source's, fitted to the profile
 * @param mostKbps a cap on the video's bit rate, over a few seconds
 */
record Screen(VideoStream source, Geometry geometry, int mostKbps) {
  /** Up to this size, more than about 30 frames a second are not worth their bits. */
  private static final int LARGEST_SLOW_SIDE = 480;

  private static final long SLOW_GAP_MICROS = 28_000;
  private static final long FAST_GAP_MICROS = 14_000;

  static Screen of(Probe probe, VideoStream source, int shortSide) {
    Geometry fitted = source.geometry().fitting(shortSide);
    int ceiling = VideoVersion.ceilingKbps((int) fitted.shortSide());
    long soundKbps = probe.sound() == null ? 0 : probe.sound().kbps();
    long belowSource =
        probe.kbps().stream().map(kbps -> (kbps - soundKbps) * 3 / 4).findAny().orElse(ceiling);
    return new Screen(source, fitted, (int) Math.max(ceiling / 8, Math.min(ceiling, belowSource)));
  }

  int shortSide() {
    return (int) geometry.shortSide();
  }

  long leastGapMicros() {
    return shortSide() <= LARGEST_SLOW_SIDE ? SLOW_GAP_MICROS : FAST_GAP_MICROS;
  }

  double framesPerSecond() {
    double rate = source.framesPerSecond();
    return rate / Math.ceil(rate * leastGapMicros() / Micros.PER_SECOND);
  }

  /** Scales moving pictures, and puts their times in the encoder's base. */
  Frames moving(Scope scope, Frames decoded) {
    String deinterlacer = "bwdif=mode=send_frame:deint=interlaced";
    return filtered(scope, new Paced(scope, decoded, leastGapMicros()), deinterlacer);
  }

  /** Scales single pictures, holding none back. */
  Frames still(Scope scope, Frames decoded) {
    return filtered(scope, decoded, "field");
  }

  private Frames filtered(Scope scope, Frames frames, String deinterlacer) {
    List<String> chain = new ArrayList<>(geometry.crop());
    if (source.interlaced()) {
      chain.add(deinterlacer);
    }
    String size = (int) geometry.width() + ":" + (int) geometry.height();
    chain.add("scale=" + size + ":flags=bicubic:" + source.colours().scaleOptions());
    chain.add("format=yuv420p");
    chain.addAll(geometry.turn());
    chain.addAll(List.of("setsar=1", "settb=1/" + H264.TICKS_PER_SECOND));
    return new Filtered(
        scope, frames, first -> FilterGraph.video(first, Micros.BASE, String.join(",", chain)));
  }
}
