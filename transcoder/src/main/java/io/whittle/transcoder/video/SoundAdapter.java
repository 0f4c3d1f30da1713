package io.whittle.transcoder.video;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MP3;

import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import io.whittle.config.SoundVersion;
import io.whittle.transcoder.task.Adapter;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/**
 * Lowers the bit rate of a sound file. A client that asked for MP3, Ogg or WebM is known to play
 * that, so it stays; everything else becomes AAC in MP4.
 */
public final class SoundAdapter implements Adapter<SoundVersion> {
  /** Closer to the target than this, a second lossy step costs more quality than it saves bytes. */
  private static final double WORTHWHILE_RATIO = 1.15;

  private static final long LONGEST_SEGMENT_MICROS = 30L * Micros.PER_SECOND;

  private record Packaging(SoundCoding.Format format, Container container, String contentType) {}

  @Override
  public Output adapt(SoundVersion target, Task task) throws IOException {
    try (Scope scope = new Scope()) {
      Probe probe = Probe.read(scope, task);
      if (probe.video() != null) {
        throw new Refusal(Reason.WOULD_LOSE, "the file has video");
      }
      return adapt(scope, probe, target.kbps(), task);
    }
  }

  static Output adapt(Scope scope, Probe probe, int kbps, Task task) {
    SoundStream source = probe.sound();
    if (source == null) {
      throw new Refusal(Reason.UNSUPPORTED, "the file has neither video nor sound");
    }
    if (probe.headers().raw().nb_chapters() > 0) {
      throw new Refusal(Reason.WOULD_LOSE, "the file has chapters");
    }
    if (!probe.exactDuration()
        && probe.headers().container().equals("mp3")
        && probe.durationMicros() < LONGEST_SEGMENT_MICROS) {
      throw new Refusal(Reason.UNSUPPORTED, "a short MP3 without a header may be part of a stream");
    }
    long sourceKbps = source.kbps() > 0 ? source.kbps() : probe.kbps().orElse(Long.MAX_VALUE);
    if (sourceKbps <= kbps * WORTHWHILE_RATIO) {
      throw new Refusal(Reason.ALREADY_SMALL, "the sound has " + sourceKbps + " kbit/s");
    }
    Packaging packaging = packaging(probe.headers().container(), source);
    SoundCoding coding = SoundCoding.of(source, packaging.format(), kbps);
    List<Track> tracks = List.of(coding.track(scope, probe));
    new Interleaver(scope, task, probe, packaging.container(), tracks).run();
    String label = coding.kbps() + "k-" + packaging.format().name().toLowerCase(Locale.ROOT);
    return Output.unanalysed(
        new Rendition(label, packaging.contentType(), 0, 0, coding.kbps(), lossySteps(task), ""));
  }

  static int lossySteps(Task task) {
    return task.source() == null ? 1 : task.source().lossySteps() + 1;
  }

  private static Packaging packaging(String container, SoundStream source) {
    if (container.equals("mp3") && source.codecId() == AV_CODEC_ID_MP3) {
      return new Packaging(SoundCoding.Format.MP3, Container.MP3, "audio/mpeg");
    }
    return switch (container) {
      case "ogg" -> new Packaging(SoundCoding.Format.OPUS, Container.OGG, "audio/ogg");
      case "matroska" -> new Packaging(SoundCoding.Format.OPUS, Container.WEBM, "audio/webm");
      default -> new Packaging(SoundCoding.Format.AAC, Container.MP4, "audio/mp4");
    };
  }
}
