package io.whittle.transcoder.pool;

import io.whittle.config.Reason;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.Result;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The bounded queue of one lane. Futures are completed outside its lock. */
final class JobQueue {
  private final TreeSet<Ticket> waiting = new TreeSet<>(Ticket.ORDER);
  private final int capacity;
  private long arrivals;
  private boolean closed;

  JobQueue(int capacity) {
    this.capacity = capacity;
  }

  /** A full queue sheds its least urgent, newest job, which may be this one. */
  CompletableFuture<Result> add(Job job) {
    CompletableFuture<Result> result = new CompletableFuture<>();
    Ticket shed;
    synchronized (this) {
      waiting.add(new Ticket(job, arrivals++, result));
      shed = closed || waiting.size() > capacity ? waiting.pollLast() : null;
      notifyAll();
    }
    if (shed != null) {
      shed.decline(Reason.OVERLOADED, "the queue is full or closed");
    }
    return result;
  }

  /** The next job, or nothing when none comes in time. */
  synchronized Optional<Ticket> poll(Duration patience) throws InterruptedException {
    long end = System.nanoTime() + patience.toNanos();
    for (long left = patience.toNanos();
        waiting.isEmpty() && left > 0;
        left = end - System.nanoTime()) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return Optional.ofNullable(waiting.pollFirst());
  }

  synchronized int size() {
    return waiting.size();
  }

  /** How many of the jobs a client waits for. */
  synchronized int awaited() {
    return (int)
        waiting.stream()
            .takeWhile(ticket -> ticket.job().urgency() == Job.Urgency.CLIENT_WAITING)
            .count();
  }

  void close() {
    List<Ticket> left;
    synchronized (this) {
      closed = true;
      left = List.copyOf(waiting);
      waiting.clear();
    }
    left.forEach(ticket -> ticket.decline(Reason.OVERLOADED, "the pool is closed"));
  }
}
