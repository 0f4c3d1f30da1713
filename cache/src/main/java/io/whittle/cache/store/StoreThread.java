package io.whittle.cache.store;

import io.whittle.cache.policy.Ledger;
import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that changes the store. Hits are noted in a queue and told to the ledger before
 * the next change, so the policy's bookkeeping stays off the hit path. When the thread falls far
 * behind, notes are dropped: that only makes the policy a little less exact.
 */
final class StoreThread implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(StoreThread.class);
  private static final int NOTES_PER_WAKE_UP = 256;
  private static final int MOST_NOTES = 128 * 1024;

  private final Catalog catalog;
  private final Queue<Consumer<Ledger>> notes = new ConcurrentLinkedQueue<>();
  private final AtomicInteger noteCount = new AtomicInteger();
  private final AtomicInteger backlog = new AtomicInteger();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(DiskThreads.daemons("store"));

  /** A change, with its result. */
  interface Task<T> {
    T run(Catalog catalog) throws IOException;
  }

  StoreThread(Catalog catalog) {
    this.catalog = catalog;
  }

  void note(Consumer<Ledger> note) {
    if (noteCount.get() < MOST_NOTES) {
      notes.add(note);
      if (noteCount.incrementAndGet() == NOTES_PER_WAKE_UP) {
        submit(same -> true);
      }
    }
  }

  /** How many changes are waiting. */
  int backlog() {
    return backlog.get();
  }

  <T> CompletableFuture<T> submit(Task<T> task) {
    CompletableFuture<T> result = new CompletableFuture<>();
    backlog.incrementAndGet();
    try {
      thread.execute(() -> run(task, result));
    } catch (RejectedExecutionException closed) {
      result.completeExceptionally(new IOException("the store is closed", closed));
    }
    return result;
  }

  private <T> void run(Task<T> task, CompletableFuture<T> result) {
    backlog.decrementAndGet();
    try {
      for (Consumer<Ledger> note; (note = notes.poll()) != null; noteCount.decrementAndGet()) {
        note.accept(catalog.ledger());
      }
      T value = task.run(catalog);
      catalog.applyEvictions();
      result.complete(value);
    } catch (IOException e) {
      result.completeExceptionally(e);
    } catch (RuntimeException e) {
      log.error("A change to the store failed", e);
      result.completeExceptionally(e);
    }
  }

  /** Finishes the changes that were already asked for. */
  @Override
  public void close() {
    DiskThreads.finish(thread);
  }
}
