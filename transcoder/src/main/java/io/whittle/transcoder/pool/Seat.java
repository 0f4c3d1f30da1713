package io.whittle.transcoder.pool;

import io.whittle.config.Reason;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.Result;
import io.whittle.transcoder.worker.Leftovers;
import io.whittle.transcoder.worker.WorkerReply;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A place for one worker in a lane: a thread that feeds it jobs and replaces it when needed. */
final class Seat {
  private static final Logger log = LoggerFactory.getLogger(Seat.class);
  private static final Duration CHECK_INTERVAL = Duration.ofMillis(500);
  private static final Duration IDLE_LIFE = Duration.ofMinutes(5);
  private static final Duration RETRY_INTERVAL = Duration.ofSeconds(5);

  private final Lane lane;
  private final LaneRules rules;
  private final ScheduledExecutorService watchdog;
  private final Thread thread;
  private volatile @Nullable WorkerProcess worker;
  private volatile boolean busy;
  private volatile boolean closed;
  private long lastJobNanos = System.nanoTime();
  private long nextStartNanos = System.nanoTime();
  private String startFailure = "";

  Seat(Lane lane, LaneRules rules, ScheduledExecutorService watchdog) {
    this.lane = lane;
    this.rules = rules;
    this.watchdog = watchdog;
    thread = new Thread(this::serve, "whittle-" + rules.name() + "-lane");
    thread.setDaemon(true);
  }

  void open() {
    thread.start();
  }

  boolean isBusy() {
    return busy;
  }

  Optional<Long> pid() {
    return Optional.ofNullable(worker).filter(WorkerProcess::isAlive).map(WorkerProcess::pid);
  }

  void close() {
    closed = true;
    thread.interrupt();
    Optional.ofNullable(worker).ifPresent(WorkerProcess::close);
  }

  void awaitClosed() throws InterruptedException {
    if (Thread.currentThread() != thread) {
      thread.join();
    }
  }

  private void serve() {
    try {
      while (!closed) {
        dismissIfUnfit();
        if (rules.standing()) {
          startIfAbsent();
        }
        lane.next(CHECK_INTERVAL).ifPresent(this::attend);
      }
    } catch (InterruptedException closing) {
      log.trace("The {} lane is closing", rules.name(), closing);
    } finally {
      dismiss();
    }
  }

  private void attend(Ticket ticket) {
    dismissIfUnfit();
    startIfAbsent();
    WorkerProcess current = worker;
    if (current == null) {
      ticket.decline(Reason.WORKER_FAILED, startFailure);
      return;
    }
    busy = true;
    Result result = run(current, ticket.job());
    if (result instanceof Result.Declined) {
      removeLeftovers(ticket.job());
    }
    busy = false;
    lastJobNanos = System.nanoTime();
    ticket.result().complete(result);
  }

  private Result run(WorkerProcess current, Job job) {
    try {
      long startNanos = System.nanoTime();
      WorkerReply.Finished finished = current.run(lane.order(job));
      lane.spent(finished.cpuMillis(), System.nanoTime() - startNanos);
      return finished.result();
    } catch (IOException | RuntimeException failure) {
      dismiss();
      if (!closed) {
        log.warn("Making {} failed: {}", job.target().key(), failure.getMessage());
        lane.lostWorker();
      }
      return new Result.Declined(Reason.WORKER_FAILED, String.valueOf(failure.getMessage()));
    }
  }

  private void startIfAbsent() {
    if (worker != null || System.nanoTime() - nextStartNanos < 0) {
      return;
    }
    try {
      WorkerProcess started = new WorkerProcess(rules, watchdog);
      worker = started;
      // Closing may have looked for the worker just before it was published.
      if (closed) {
        started.close();
      }
      started.awaitReady();
      startFailure = "";
      lane.workerStarted();
    } catch (IOException failure) {
      dismiss();
      // One failure may be bad luck, so only a second one in a row brings a pause.
      boolean again = !startFailure.isEmpty();
      nextStartNanos = System.nanoTime() + (again ? RETRY_INTERVAL.toNanos() : 0);
      startFailure = "no worker could be started: " + failure.getMessage();
      if (!closed && again) {
        log.error("Nothing is adapted in the {} lane, as {}", rules.name(), startFailure);
      } else if (!closed) {
        log.warn("A worker did not start, and another will be tried: {}", failure.getMessage());
      }
      lane.workerDidNotStart(startFailure);
    }
  }

  private void dismissIfUnfit() {
    WorkerProcess current = worker;
    if (current == null) {
      return;
    }
    boolean idle = !rules.standing() && System.nanoTime() - lastJobNanos > IDLE_LIFE.toNanos();
    if (!current.isAlive()) {
      lane.lostWorker();
      dismiss();
    } else if (idle || current.isSpent()) {
      dismiss();
    }
  }

  private void dismiss() {
    Optional.ofNullable(worker).ifPresent(WorkerProcess::close);
    worker = null;
  }

  private static void removeLeftovers(Job job) {
    try {
      Leftovers.remove(job);
    } catch (IOException failure) {
      log.warn("Could not remove {}: {}", job.output(), failure.toString());
    }
  }
}
