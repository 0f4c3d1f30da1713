package io.whittle.transcoder.worker;

import io.whittle.config.DescriptionVersion;
import io.whittle.config.Reason;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.Result;
import io.whittle.transcoder.task.CpuTimer;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import io.whittle.transcoder.text.ContentCodings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The steps that every job shares, whatever its kind of media. */
final class JobRunner {
  private JobRunner() {}

  static WorkerReply.Finished run(Order order) {
    CpuTimer timer = new CpuTimer();
    Result result;
    try {
      Output output = decodeAndAdapt(order);
      double millis = timer.millis();
      double analysisMillis = Math.min(millis, output.analysisMillis());
      result = new Result.Done(output.rendition(), output.analysis(), millis, analysisMillis);
    } catch (Refusal refusal) {
      result = new Result.Declined(refusal.reason(), String.valueOf(refusal.getMessage()));
    } catch (IOException | UncheckedIOException failure) {
      result = new Result.Declined(Reason.DISK_FAILED, failure.toString());
    } catch (RuntimeException bug) {
      StringWriter trace = new StringWriter();
      bug.printStackTrace(new PrintWriter(trace));
      result = new Result.Declined(Reason.WORKER_FAILED, trace.toString());
    }
    return new WorkerReply.Finished(result, timer.millis());
  }

  /** Where a job's input is kept while it is free of its content coding. */
  static Path decodedInput(Job job) {
    return job.output().resolveSibling(job.output().getFileName() + ".decoded");
  }

  private static Output decodeAndAdapt(Order order) throws IOException {
    Job job = order.job();
    long mostBytes = order.limits().bytesFor(job.target());
    if (Files.size(job.input()) > mostBytes) {
      throw new Refusal(Reason.TOO_LARGE, "the input has more than " + mostBytes + " bytes");
    }
    if (job.contentCoding().isEmpty()) {
      return adapt(order, job.input());
    }
    Path decoded = decodedInput(job);
    try {
      ContentCodings.decode(job.contentCoding(), job.input(), decoded, mostBytes);
      return adapt(order, decoded);
    } finally {
      Files.deleteIfExists(decoded);
    }
  }

  private static Output adapt(Order order, Path input) throws IOException {
    Job job = order.job();
    Task task =
        new Task(
            input,
            job.source(),
            job.analysis(),
            job.originalBytes(),
            job.output(),
            order.hurried(),
            job.progress(),
            order.limits());
    Output output = Adapters.adapt(job.target(), task);
    long bytes = Files.size(job.output());
    // A description saves bytes by what it leaves out of the playback, not by its own size.
    if (bytes > task.mostUsefulBytes() && !(job.target() instanceof DescriptionVersion)) {
      throw new Refusal(Reason.NOT_SMALLER, bytes + " bytes against " + job.originalBytes());
    }
    return output;
  }
}
