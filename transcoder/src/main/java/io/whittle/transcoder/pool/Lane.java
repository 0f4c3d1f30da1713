package io.whittle.transcoder.pool;

import io.whittle.transcoder.Job;
import io.whittle.transcoder.MediaLimits;
import io.whittle.transcoder.Result;
import io.whittle.transcoder.Transcoder;
import io.whittle.transcoder.worker.Order;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A queue with workers of its own, so that its jobs never wait for those of another lane. */
final class Lane {
  /** A rare long job counts as this long, so that it does not make the next ones look slow. */
  private static final long LONGEST_USUAL_NANOS = Duration.ofSeconds(1).toNanos();

  private static final int JOBS_IN_MEAN = 32;

  private final LaneRules rules;
  private final MediaLimits limits;
  private final BooleanSupplier mustYield;
  private final JobQueue queue;
  private final List<Seat> seats;

  private final AtomicLong restarts = new AtomicLong();
  private final AtomicLong meanJobNanos = new AtomicLong();
  private final DoubleAdder cpuMillis = new DoubleAdder();
  private volatile CompletableFuture<Void> ready = new CompletableFuture<>();

  /** The lane starts no job while {@code mustYield} holds. */
  Lane(
      LaneRules rules,
      MediaLimits limits,
      BooleanSupplier mustYield,
      ScheduledExecutorService watchdog) {
    this.rules = rules;
    this.limits = limits;
    this.mustYield = mustYield;
    queue = new JobQueue(rules.queueLength());
    seats = Stream.generate(() -> new Seat(this, rules, watchdog)).limit(rules.workers()).toList();
  }

  void open() {
    seats.forEach(Seat::open);
  }

  CompletableFuture<Result> submit(Job job) {
    return queue.add(job);
  }

  /** The next job that is still wanted, or nothing when none may start in time. */
  Optional<Ticket> next(Duration patience) throws InterruptedException {
    if (mustYield.getAsBoolean()) {
      Thread.sleep(patience.toMillis());
      return Optional.empty();
    }
    return queue.poll(patience).filter(ticket -> !ticket.result().isCancelled());
  }

  /** A job is hurried when every worker has another one waiting for it. */
  Order order(Job job) {
    return new Order(job, queue.size() >= rules.workers(), limits);
  }

  CompletableFuture<Void> ready() {
    return ready;
  }

  /** A start that succeeds makes up for any that failed before it. */
  synchronized void workerStarted() {
    ready.complete(null);
    ready = CompletableFuture.completedFuture(null);
  }

  synchronized void workerDidNotStart(String why) {
    ready.completeExceptionally(new IOException(why));
  }

  void spent(double millis, long clockNanos) {
    cpuMillis.add(millis);
    long nanos = Math.min(clockNanos, LONGEST_USUAL_NANOS);
    meanJobNanos.updateAndGet(mean -> mean + (nanos - mean) / JOBS_IN_MEAN);
  }

  Duration expectedWait() {
    int ahead = queue.awaited();
    double turns = ahead < rules.workers() ? 0 : 1 + (double) ahead / rules.workers();
    return Duration.ofNanos(Math.round(turns * meanJobNanos.get()));
  }

  void lostWorker() {
    restarts.incrementAndGet();
  }

  boolean hasWaitingJobs() {
    return queue.size() > 0;
  }

  Stream<Long> pids(Predicate<Seat> which) {
    return seats.stream().filter(which).flatMap(seat -> seat.pid().stream());
  }

  Transcoder.Load load() {
    return new Transcoder.Load(
        queue.size(),
        (int) seats.stream().filter(Seat::isBusy).count(),
        (int) pids(seat -> true).count(),
        restarts.get(),
        Math.round(cpuMillis.sum()));
  }

  void close() {
    queue.close();
    seats.forEach(Seat::close);
    try {
      for (Seat seat : seats) {
        seat.awaitClosed();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
