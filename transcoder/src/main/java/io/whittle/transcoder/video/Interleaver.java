package io.whittle.transcoder.video;

import static java.util.Objects.requireNonNull;

import io.whittle.config.Reason;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.ffmpeg.Packet;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Pulls packets from tracks in order of time, into the output and the stream of a first view. */
final class Interleaver {
  private final Task task;
  private final Probe probe;
  private final List<Track> tracks;
  private final List<Packet> pending = new ArrayList<>();
  private final long[] dueMicros;
  private final Muxer output;
  private final @Nullable Muxer stream;
  private long streamedBytes;
  private long endMicros;

  Interleaver(Scope scope, Task task, Probe probe, Container container, List<Track> tracks) {
    this.task = task;
    this.probe = probe;
    this.tracks = tracks;
    dueMicros = new long[tracks.size()];
    tracks.forEach(track -> pending.add(scope.own(new Packet())));
    output = new Muxer(scope, container, task.output(), tracks, probe.headers());
    Job.Progress progress = probe.video() == null ? null : task.progress();
    stream =
        progress == null
            ? null
            : new Muxer(
                scope, Container.FRAGMENTED_MP4, progress.stream(), tracks, probe.headers());
  }

  void run() {
    IntStream.range(0, tracks.size()).forEach(this::refill);
    for (int track = earliest(); dueMicros[track] < Long.MAX_VALUE; track = earliest()) {
      write(track, pending.get(track));
      refill(track);
    }
    probe.checkEnd(endMicros);
    if (stream != null) {
      stream.finish();
      announce(stream);
    }
    output.finish();
  }

  private void write(int track, Packet packet) {
    long endTicks = packet.raw().pts() + packet.raw().duration();
    endMicros = Math.max(endMicros, Micros.of(endTicks, tracks.get(track).timeBase()));
    output.write(track, packet);
    if (stream != null) {
      // Somebody is watching, so the encode goes on even if it is not worth storing.
      stream.write(track, packet);
      announce(stream);
    } else if (output.position() > task.mostUsefulBytes()) {
      throw new Refusal(Reason.NOT_SMALLER, "as large after " + endMicros / 1000 + " ms");
    }
  }

  /** The muxer writes nothing but whole fragments, so whatever it has written is final. */
  private void announce(Muxer stream) {
    if (stream.position() > streamedBytes) {
      Job.Progress progress = requireNonNull(task.progress());
      stream.flush();
      if (!Files.exists(progress.stream())) {
        throw new Refusal(Reason.LATE, "nobody is watching any more");
      }
      streamedBytes = stream.position();
      progress.grew(streamedBytes);
    }
  }

  private void refill(int track) {
    Packet packet = pending.get(track);
    dueMicros[track] =
        tracks.get(track).next(packet)
            ? Micros.of(packet.raw().dts(), tracks.get(track).timeBase())
            : Long.MAX_VALUE;
  }

  private int earliest() {
    int earliest = 0;
    for (int track = 1; track < dueMicros.length; track++) {
      earliest = dueMicros[track] < dueMicros[earliest] ? track : earliest;
    }
    return earliest;
  }
}
