package io.whittle.placement.agent;

import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a step on a thread of its own, again and again with a pause between, until closed. */
public final class Repeater implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Repeater.class);
  private static final long STOP_MILLIS = 5000;

  private final Thread thread;
  private volatile boolean closed;

  public Repeater(String name, Duration pause, Runnable step) {
    thread = new Thread(() -> repeat(pause, step), "whittle-" + name);
    thread.setDaemon(true);
    thread.start();
  }

  /** Interrupts the step, and waits a few seconds for it to end. */
  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(STOP_MILLIS);
    } catch (InterruptedException impatient) {
      Thread.currentThread().interrupt();
    }
  }

  private void repeat(Duration pause, Runnable step) {
    while (!closed) {
      try {
        step.run();
      } catch (RuntimeException failure) {
        if (!closed) {
          LOG.error("A step of {} failed; the next one runs as usual", thread.getName(), failure);
        }
      }
      try {
        Thread.sleep(pause.toMillis());
      } catch (InterruptedException stopped) {
        return;
      }
    }
  }
}
