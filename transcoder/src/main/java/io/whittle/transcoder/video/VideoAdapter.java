package io.whittle.transcoder.video;

import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import io.whittle.config.VideoVersion;
import io.whittle.transcoder.ffmpeg.Encoder;
import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.task.Adapter;
import io.whittle.transcoder.task.CpuTimer;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.bytedeco.ffmpeg.global.avfilter;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.javacpp.Loader;

/** Makes H.264 and AAC in MP4, moving or as a slide show. A file without video is sound. */
public final class VideoAdapter implements Adapter<VideoVersion> {
  private static final int SLIDE_LEVEL = 30;

  private final H264 encoder;

  public VideoAdapter() {
    this(H264.best());
  }

  VideoAdapter(H264 encoder) {
    this.encoder = encoder;
  }

  /** Loads the libraries now, which takes about as long as a first viewer will wait. */
  public static void warmUp() {
    Ffmpeg.load();
    Loader.load(avformat.class);
    Loader.load(avfilter.class);
  }

  @Override
  public Output adapt(VideoVersion target, Task task) throws IOException {
    try (Scope scope = new Scope()) {
      Probe probe = Probe.read(scope, task);
      VideoStream video = probe.video();
      if (video == null) {
        return SoundAdapter.adapt(scope, probe, target.soundKbps(), task);
      }
      Work work = new Work(scope, task, probe, Screen.of(probe, video, target.shortSide()), target);
      return target.keyframes() ? slideShow(work) : moving(work);
    }
  }

  private Output moving(Work work) {
    work.refuseIfSmall();
    Task task = work.task();
    OptionalInt level = LevelSearch.read(encoder, task.analysis());
    double analysisMillis = 0;
    // A first viewer cannot wait for the search.
    if (level.isEmpty() && task.progress() == null && !task.hurried()) {
      CpuTimer timer = new CpuTimer();
      level = OptionalInt.of(LevelSearch.choose(encoder, work.probe(), work.screen()));
      analysisMillis = timer.millis();
    }
    Decoded decoded = new Decoded(work.scope(), work.probe(), work.screen().source().index());
    Frames frames = work.screen().moving(work.scope(), decoded);
    int chosen = level.orElse(LevelSearch.USUAL_LEVEL);
    Rendition made = work.write(frames, encoder.forMoving(work.screen(), chosen), "h264");
    String analysis = level.isPresent() ? LevelSearch.write(encoder, chosen) : null;
    return new Output(made, analysis, analysisMillis);
  }

  private Output slideShow(Work work) {
    Stepper stepper = new Stepper(work.scope(), work.probe(), work.screen().source());
    Optional<SceneTimes> known = SceneTimes.read(work.task().analysis());
    if (known.isPresent()) {
      Rendition made = slideShow(work, new KnownScenes(stepper, known.get()));
      return new Output(made, known.get().write(), 0);
    }
    CpuTimer timer = new CpuTimer();
    long began = System.nanoTime();
    SceneScan scan = new SceneScan(work.scope(), stepper, work.probe().durationMicros());
    Rendition made = slideShow(work, scan);
    // The scan is woven into the encode, so its CPU time is taken to be its share of the clock.
    double share = (double) scan.avoidableNanos() / (System.nanoTime() - began);
    return new Output(made, scan.times().write(), share * timer.millis());
  }

  private Rendition slideShow(Work work, Scenes scenes) {
    Frames slides = new Slides(work.scope(), scenes, work.screen());
    return work.write(slides, encoder.forSlides(work.screen(), SLIDE_LEVEL), "keyframes");
  }

  /** One job, once its source is known. */
  private record Work(Scope scope, Task task, Probe probe, Screen screen, VideoVersion target) {
    /** An encode at the same size has to start from twice the usual bits to be worth its loss. */
    void refuseIfSmall() {
      boolean fits = screen.source().geometry().shortSide() <= target.shortSide();
      long usualKbps = VideoVersion.ceilingKbps(screen.shortSide()) / 2;
      long soundKbps = probe.sound() == null ? 0 : target.soundKbps();
      long kbps = probe.kbps().orElse(Long.MAX_VALUE);
      if (fits && kbps <= usualKbps + soundKbps) {
        throw new Refusal(Reason.ALREADY_SMALL, screen.shortSide() + "p at " + kbps + " kbit/s");
      }
    }

    Rendition write(Frames frames, Encoder encoder, String kind) {
      List<Track> tracks = new ArrayList<>(List.of(new EncodedTrack(scope, frames, encoder)));
      int soundKbps = 0;
      if (probe.sound() != null) {
        SoundCoding sound =
            SoundCoding.of(probe.sound(), SoundCoding.Format.AAC, target.soundKbps());
        tracks.add(sound.track(scope, probe));
        soundKbps = sound.kbps();
      }
      new Interleaver(scope, task, probe, Container.MP4, tracks).run();
      return new Rendition(
          screen.shortSide() + "p-" + kind,
          "video/mp4",
          screen.geometry().shownWidth(),
          screen.geometry().shownHeight(),
          soundKbps,
          SoundAdapter.lossySteps(task),
          "");
    }
  }
}
