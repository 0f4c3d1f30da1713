package io.whittle.cache.store;

import io.whittle.cache.policy.Ledger;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reacts to failed writes, at most once in a while. If the disk is full before the budget is, a
 * twentieth of the cache is evicted, so that it keeps turning over.
 */
final class WriteFailures {
  private static final Logger log = LoggerFactory.getLogger(WriteFailures.class);
  private static final long NEARLY_FULL_BYTES = 16 * 1024 * 1024;
  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final CacheDirectory directory;
  private final StoreThread thread;
  private final Recovery recovery;
  private final AtomicLong lastNanos = new AtomicLong(System.nanoTime() - PAUSE_NANOS);

  WriteFailures(CacheDirectory directory, StoreThread thread, Recovery recovery) {
    this.directory = directory;
    this.thread = thread;
    this.recovery = recovery;
  }

  void note(Throwable cause) {
    long now = System.nanoTime();
    long last = lastNanos.get();
    if (now - last >= PAUSE_NANOS && lastNanos.compareAndSet(last, now)) {
      log.warn(
          "Cannot write to the cache; responses are sent without being stored: {}",
          cause.toString());
      thread.submit(catalog -> makeRoom(catalog.ledger()));
    }
  }

  private boolean makeRoom(Ledger ledger) {
    boolean full = recovery.done().isDone() && directory.usableBytes() < NEARLY_FULL_BYTES;
    if (full) {
      long budgetBytes = ledger.totals().budgetBytes();
      ledger.resize(ledger.usedBytes() - ledger.usedBytes() / 20);
      ledger.resize(budgetBytes);
    }
    return full;
  }
}
