package io.whittle.transcoder.worker;

import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import io.whittle.transcoder.Result;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Objects;

/** What a worker tells its parent. */
public sealed interface WorkerReply {
  /** The worker has started and takes orders. */
  record Ready() implements WorkerReply {}

  /** See {@link Job.Progress#grew}. */
  record Grew(long bytes) implements WorkerReply {}

  /** The job has ended. A declined job has cost CPU time too. */
  record Finished(Result result, double cpuMillis) implements WorkerReply {}

  /** Reads the next reply. A worker that has died or gone astray gives an {@link IOException}. */
  static WorkerReply readFrom(DataInputStream in) throws IOException {
    byte tag = in.readByte();
    return switch (tag) {
      case 'R' -> new Ready();
      case 'G' -> new Grew(in.readLong());
      case 'D' -> readDone(in);
      case 'N' -> {
        Reason reason = Reason.of(in.readUTF()).orElse(Reason.WORKER_FAILED);
        String detail = Objects.toString(Wire.readText(in), "");
        yield new Finished(new Result.Declined(reason, detail), in.readDouble());
      }
      default -> throw new IOException("unknown reply " + tag);
    };
  }

  private static Finished readDone(DataInputStream in) throws IOException {
    Rendition rendition = Wire.readRendition(in);
    if (rendition == null) {
      throw new IOException("a finished job has no rendition");
    }
    Result.Done done =
        new Result.Done(rendition, Wire.readText(in), in.readDouble(), in.readDouble());
    return new Finished(done, done.cpuMillis());
  }

  default void writeTo(DataOutputStream out) throws IOException {
    if (this instanceof Grew grew) {
      out.writeByte('G');
      out.writeLong(grew.bytes());
    } else if (this instanceof Finished finished) {
      writeFinished(out, finished);
    } else {
      out.writeByte('R');
    }
    out.flush();
  }

  private static void writeFinished(DataOutputStream out, Finished finished) throws IOException {
    if (finished.result() instanceof Result.Done done) {
      out.writeByte('D');
      Wire.writeRendition(out, done.rendition());
      Wire.writeText(out, done.analysis());
      out.writeDouble(done.cpuMillis());
      out.writeDouble(done.analysisMillis());
    } else if (finished.result() instanceof Result.Declined declined) {
      out.writeByte('N');
      out.writeUTF(declined.reason().token());
      Wire.writeText(out, declined.detail());
      out.writeDouble(finished.cpuMillis());
    }
  }
}
