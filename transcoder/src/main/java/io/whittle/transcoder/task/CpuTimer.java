package io.whittle.transcoder.task;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/**
 * Counts a worker's CPU time from the moment of construction. Read it on the thread that made it.
 *
 * <p>The thread's clock is exact but misses the threads that codecs start. The process's clock sees
 * them but moves in ticks of 10 ms, so it is used only when it is ahead by more than its error.
 */
public final class CpuTimer {
  private static final long TICK_ERROR_NANOS = 20_000_000;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final OperatingSystemMXBean SYSTEM =
      (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();

  private final long threadStartNanos = THREADS.getCurrentThreadCpuTime();
  private final long processStartNanos = SYSTEM.getProcessCpuTime();

  public double millis() {
    long thread = THREADS.getCurrentThreadCpuTime() - threadStartNanos;
    long process = SYSTEM.getProcessCpuTime() - processStartNanos;
    return (process - thread > TICK_ERROR_NANOS ? process : thread) / 1e6;
  }
}
