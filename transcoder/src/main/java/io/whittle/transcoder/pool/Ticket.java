package io.whittle.transcoder.pool;

import io.whittle.config.Reason;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.Result;
import java.util.Comparator;
import java.util.concurrent.CompletableFuture;

/** A job in the pool. Tickets sort by urgency, and then by arrival. */
record Ticket(Job job, long sequence, CompletableFuture<Result> result) {
  static final Comparator<Ticket> ORDER =
      Comparator.comparing((Ticket ticket) -> ticket.job().urgency())
          .thenComparingLong(Ticket::sequence);

  void decline(Reason reason, String detail) {
    result.complete(new Result.Declined(reason, detail));
  }
}
