package io.whittle.transcoder.video;

import io.whittle.transcoder.ffmpeg.FilterGraph;
import io.whittle.transcoder.ffmpeg.Frame;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses slides in one pass, by comparing thumbnails. A frame is chosen when it differs much from
 * the slide on show and the picture has settled, or when it differs a little and the slide is old.
 */
final class SceneScan implements Scenes {
  private static final int WIDTH = 32;
  private static final int HEIGHT = 24;

  /** Mean differences of luma, out of 255. */
  private static final double NEW_SCENE = 18;

  private static final double SLIGHT_CHANGE = 0.5;
  private static final double BLANK = 3;

  private static final int LEAST_STEPS = 2 * Slides.PER_SECOND;
  private static final int OLD_STEPS = 10 * Slides.PER_SECOND;

  /** Keeps the analysis of a long video to a few kilobytes. */
  private static final int MOST_SLIDES = 1000;

  private final Stepper stepper;
  private final int leastSteps;
  private final Frames thumbnails;
  private final Frame candidate;
  private final Frame thumbnail;
  private final List<Integer> chosen = new ArrayList<>();
  private int[] onShow = new int[0];
  private int[] previous = new int[0];
  private int scanned = -1;
  private long framesAtLastSlide;
  private long framesNeeded;
  private long scanNanos;

  SceneScan(Scope scope, Stepper stepper, long durationMicros) {
    this.stepper = stepper;
    leastSteps = (int) Math.max(LEAST_STEPS, durationMicros / Slides.STEP_MICROS / MOST_SLIDES);
    candidate = scope.own(new Frame());
    thumbnail = scope.own(new Frame());
    String shrink = "scale=" + WIDTH + ":" + HEIGHT + ":flags=area,format=gray";
    thumbnails =
        new Filtered(scope, this::share, first -> FilterGraph.video(first, Micros.BASE, shrink));
  }

  @Override
  public boolean startsAt(int step, Frame into) {
    long began = System.nanoTime();
    boolean starts = chosen.isEmpty() ? findOpening() : step > scanned && opensScene(step);
    scanNanos += System.nanoTime() - began;
    if (starts) {
      chosen.add(scanned);
      onShow = previous;
      framesNeeded +=
          stepper.framesDecoded() - Math.max(framesAtLastSlide, stepper.framesBeforeKey());
      framesAtLastSlide = stepper.framesDecoded();
    }
    return starts && share(into);
  }

  @Override
  public long endMicros() {
    return stepper.endMicros();
  }

  SceneTimes times() {
    return new SceneTimes(List.copyOf(chosen), endMicros());
  }

  /** The time spent on frames that a job which is handed {@link #times} will not decode. */
  long avoidableNanos() {
    return Math.round(scanNanos * (1 - (double) framesNeeded / stepper.framesDecoded()));
  }

  /** Passes over a blank opening, unless it is long. */
  private boolean findOpening() {
    int found = -1;
    for (int step = 0; stepper.endMicros() == Long.MAX_VALUE; step++) {
      if (look(step)) {
        found = step;
        if (!isBlank(previous) || step >= LEAST_STEPS) {
          break;
        }
      }
    }
    scanned = found;
    return found >= 0;
  }

  private boolean opensScene(int step) {
    int[] before = previous;
    int age = step - chosen.get(chosen.size() - 1);
    if (!look(step) || age < leastSteps || isBlank(previous)) {
      return false;
    }
    double change = difference(previous, onShow);
    boolean settled = difference(previous, before) < NEW_SCENE || candidateLasts();
    return (change >= NEW_SCENE && (settled || age >= 2 * leastSteps))
        || (change >= SLIGHT_CHANGE && age >= OLD_STEPS);
  }

  /** In a screen recording, a frame may stand for many steps with none after it. */
  private boolean candidateLasts() {
    return candidate.raw().duration() > Slides.STEP_MICROS;
  }

  private boolean look(int step) {
    scanned = step;
    if (!stepper.frameOf(step, candidate) || !thumbnails.next(thumbnail)) {
      return false;
    }
    ByteBuffer luma = thumbnail.plane(0, HEIGHT);
    int stride = thumbnail.stride(0);
    previous = new int[WIDTH * HEIGHT];
    Arrays.setAll(previous, i -> luma.get(i / WIDTH * stride + i % WIDTH) & 0xFF);
    return true;
  }

  private boolean share(Frame into) {
    return Frames.share(candidate, into);
  }

  private static boolean isBlank(int[] pixels) {
    double mean = Arrays.stream(pixels).average().orElse(0);
    return Arrays.stream(pixels).allMatch(pixel -> Math.abs(pixel - mean) < BLANK);
  }

  private static double difference(int[] one, int[] other) {
    return IntStream.range(0, one.length).map(i -> Math.abs(one[i] - other[i])).average().orElse(0);
  }
}
