package io.whittle.transcoder.worker;

import io.whittle.config.Version;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.MediaLimits;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A {@link Job} on its way to a worker. Both ends run the same build, so it has no version. */
public record Order(Job job, boolean hurried, MediaLimits limits) {
  public void writeTo(DataOutputStream out) throws IOException {
    Job.Progress progress = job.progress();
    out.writeUTF(job.input().toString());
    out.writeUTF(job.contentCoding());
    Wire.writeRendition(out, job.source());
    out.writeUTF(job.target().key());
    Wire.writeText(out, job.analysis());
    out.writeLong(job.originalBytes());
    out.writeUTF(job.output().toString());
    out.writeUTF(job.urgency().name());
    Wire.writeText(out, progress == null ? null : progress.stream().toString());
    out.writeBoolean(hurried);
    writeLimits(out);
    out.flush();
  }

  /** The job that is read tells {@code grew} of its progress. */
  static Order readFrom(DataInputStream in, LongConsumer grew) throws IOException {
    Job job =
        new Job(
            Path.of(in.readUTF()),
            in.readUTF(),
            Wire.readRendition(in),
            Version.parse(in.readUTF()).orElseThrow(),
            Wire.readText(in),
            in.readLong(),
            Path.of(in.readUTF()),
            Job.Urgency.valueOf(in.readUTF()),
            progress(Wire.readText(in), grew));
    return new Order(job, in.readBoolean(), readLimits(in));
  }

  private static Job.@Nullable Progress progress(@Nullable String stream, LongConsumer grew) {
    return stream == null ? null : new RelayedProgress(Path.of(stream), grew);
  }

  private void writeLimits(DataOutputStream out) throws IOException {
    out.writeLong(limits.pictureBytes());
    out.writeLong(limits.picturePixels());
    out.writeLong(limits.animationPixels());
    out.writeLong(limits.videoBytes());
    out.writeInt(limits.videoLongSide());
    out.writeLong(limits.videoDuration().toMillis());
    out.writeLong(limits.descriptionBytes());
    out.writeInt(limits.descriptionDepth());
  }

  private static MediaLimits readLimits(DataInputStream in) throws IOException {
    return new MediaLimits(
        in.readLong(),
        in.readLong(),
        in.readLong(),
        in.readLong(),
        in.readInt(),
        Duration.ofMillis(in.readLong()),
        in.readLong(),
        in.readInt());
  }

  private record RelayedProgress(Path stream, LongConsumer parent) implements Job.Progress {
    @Override
    public void grew(long bytes) {
      parent.accept(bytes);
    }
  }
}
