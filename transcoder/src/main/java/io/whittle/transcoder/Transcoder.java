package io.whittle.transcoder;

import io.whittle.config.Version;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Runs jobs away from the caller's thread. */
public interface Transcoder extends AutoCloseable {
  /** Never blocks, and the future never fails: every failure is a {@link Result.Declined}. */
  CompletableFuture<Result> submit(Job job);

  /** Completes once a picture job would start without waiting for native code to load. */
  CompletableFuture<Void> ready();

  /**
   * How long a client would wait for this picture or text, going by the jobs ahead and by recent
   * ones. Zero while hardly any are ahead, since one job's time cannot be foreseen.
   */
  Duration expectedWait(Version target);

  Load load();

  /** Ends the workers. Jobs that are still queued or running are declined. */
  @Override
  void close();

  /**
   * The pool at one moment.
   *
   * @param restarts workers replaced since the start because they crashed or overran
   * @param cpuMillis CPU time that all workers, living and dead, have spent on jobs
   */
  record Load(int queued, int running, int workers, long restarts, long cpuMillis) {}
}
