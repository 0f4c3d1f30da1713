package io.whittle.transcoder;

import java.util.concurrent.CompletableFuture;

/** Runs jobs away from the caller's thread. */
public interface Transcoder extends AutoCloseable {
  /** Never blocks, and the future never fails: every failure is a {@link Result.Declined}. */
  CompletableFuture<Result> submit(Job job);

  /** Completes once a picture job would start without waiting for native code to load. */
  CompletableFuture<Void> ready();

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
