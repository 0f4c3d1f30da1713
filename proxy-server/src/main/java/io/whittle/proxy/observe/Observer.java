package io.whittle.proxy.observe;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.whittle.config.LogSettings;
import io.whittle.proxy.message.Journal;
import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The journal. Metrics are counted at once, on the caller's thread. The access log and the history
 * are fed in batches by a thread that {@link #close} ends.
 */
public final class Observer implements Journal, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Observer.class);
  private static final long LONGEST_PAUSE_MICROS = 100_000;
  private static final long SHORTEST_PAUSE_MICROS = 2_000;

  /** A batch holds up an event loop that shares its core, so under load batches come more often. */
  private static final int BATCH_LINES = 48;

  private final Metrics metrics = new Metrics();
  private final RequestMeters meters = new RequestMeters(metrics);
  private final LongAdder fetchedBytes =
      metrics.counter("fetched_bytes", "Body bytes from origins and the parent.");
  private final LongAdder droppedLines =
      metrics.counter("log_dropped_lines", "Access log lines lost because writing fell behind.");
  private final Backlog backlog = new Backlog();
  private final InstantSource clock;
  private final AccessLog accessLog;
  private final History history;
  private final ScheduledExecutorService writer =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("whittle-log", true));

  private Observer(AccessLog accessLog, InstantSource clock) {
    this.accessLog = accessLog;
    this.clock = clock;
    this.history = new History(clock);
  }

  public static Observer start(LogSettings settings, InstantSource clock) throws IOException {
    Observer observer = new Observer(new AccessLog(settings), clock);
    observer.flushAfter(LONGEST_PAUSE_MICROS);
    return observer;
  }

  public Metrics metrics() {
    return metrics;
  }

  public History history() {
    return history;
  }

  @Override
  public void record(Entry entry) {
    meters.count(entry);
    if (!backlog.offer(new Visit(clock.millis(), entry))) {
      droppedLines.increment();
    }
  }

  @Override
  public void fetched(long bytes) {
    fetchedBytes.add(bytes);
  }

  private synchronized void flushAfter(long pauseMicros) {
    if (!writer.isShutdown()) {
      writer.schedule(
          () -> {
            long next = pauseMicros * BATCH_LINES / Math.max(1, flush());
            flushAfter(Math.max(SHORTEST_PAUSE_MICROS, Math.min(next, LONGEST_PAUSE_MICROS)));
          },
          pauseMicros,
          TimeUnit.MICROSECONDS);
    }
  }

  /** Writes what has been recorded so far, and tells how many lines that was. It may block. */
  public synchronized int flush() {
    List<Visit> visits = backlog.take();
    try {
      history.add(visits);
      accessLog.write(visits);
    } catch (RuntimeException failure) {
      // An exception that escaped would cancel every later batch.
      LOG.error("A batch of access log lines is lost", failure);
    }
    return visits.size();
  }

  @Override
  public synchronized void close() {
    writer.shutdown();
    flush();
    accessLog.close();
  }
}
