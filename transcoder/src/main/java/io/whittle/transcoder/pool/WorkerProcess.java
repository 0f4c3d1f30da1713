package io.whittle.transcoder.pool;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.whittle.transcoder.Job;
import io.whittle.transcoder.worker.Order;
import io.whittle.transcoder.worker.WorkerReply;
import java.io.BufferedReader;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One child JVM. One thread talks to it; any thread may kill it. Its owner must close it. */
final class WorkerProcess implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(WorkerProcess.class);
  private static final long WATCH_MILLIS = 100;

  /** The first start unpacks FFmpeg, perhaps on a slow disk. */
  private static final Duration START_DEADLINE = Duration.ofMinutes(2);

  private final LaneRules rules;
  private final ScheduledExecutorService watchdog;
  private final Process process;
  private final DataOutputStream orders;
  private final DataInputStream replies;
  private volatile String lastWords = "";
  private volatile @Nullable String killedBecause;
  private int jobs;

  WorkerProcess(LaneRules rules, ScheduledExecutorService watchdog) throws IOException {
    this.rules = rules;
    this.watchdog = watchdog;
    process = WorkerCommand.of(rules).start();
    orders = new DataOutputStream(process.getOutputStream());
    replies = new DataInputStream(process.getInputStream());
    Thread logger = new Thread(this::relayErrors, "whittle-worker-" + process.pid());
    logger.setDaemon(true);
    logger.start();
  }

  void awaitReady() throws IOException {
    Future<?> watch =
        watchdog.schedule(
            () -> kill("it did not start in time"), START_DEADLINE.toSeconds(), TimeUnit.SECONDS);
    try {
      WorkerReply.readFrom(replies);
    } catch (IOException broken) {
      throw death();
    } finally {
      watch.cancel(false);
    }
  }

  /** Blocks until the job has ended. An exception means that the worker is dead, and says why. */
  WorkerReply.Finished run(Order order) throws IOException {
    jobs++;
    long endNanos = System.nanoTime() + rules.allowance().deadline().toNanos();
    Future<?> watch =
        watchdog.scheduleWithFixedDelay(
            () -> enforceLimits(endNanos), WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
    try {
      order.writeTo(orders);
      Job.Progress progress = order.job().progress();
      while (true) {
        WorkerReply reply = WorkerReply.readFrom(replies);
        if (reply instanceof WorkerReply.Finished finished) {
          return finished;
        } else if (reply instanceof WorkerReply.Grew grew && progress != null) {
          progress.grew(grew.bytes());
        }
      }
    } catch (IOException broken) {
      throw death();
    } finally {
      watch.cancel(false);
    }
  }

  long pid() {
    return process.pid();
  }

  boolean isAlive() {
    return process.isAlive() && killedBecause == null;
  }

  boolean isSpent() {
    return jobs >= rules.allowance().jobs();
  }

  /** Returns once the process has gone, so that it writes to no file afterwards. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private void enforceLimits(long endNanos) {
    if (System.nanoTime() - endNanos > 0) {
      kill("the job passed its deadline of " + rules.allowance().deadline().toMillis() + " ms");
    } else if (ResidentMemory.bytes(pid()) > rules.allowance().memoryBytes()) {
      kill("it passed its memory cap of " + (rules.allowance().memoryBytes() >> 20) + " MB");
    }
  }

  private void kill(String because) {
    killedBecause = because;
    process.destroyForcibly();
  }

  private IOException death() {
    close();
    String cause =
        killedBecause != null ? killedBecause : "exit code " + process.exitValue() + lastWords;
    return new IOException(rules.name() + " worker " + pid() + " ended: " + cause);
  }

  private void relayErrors() {
    try (BufferedReader errors = process.errorReader(UTF_8)) {
      for (String line = errors.readLine(); line != null; line = errors.readLine()) {
        if (!line.startsWith("\t")) {
          lastWords = ", after: " + line;
        }
        log.warn("Worker {} says: {}", pid(), line);
      }
    } catch (IOException closed) {
      log.trace("Worker {} has gone", pid(), closed);
    }
  }
}
