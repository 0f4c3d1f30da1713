package io.whittle.proxy.flow;

import io.netty.util.concurrent.Future;
import io.whittle.config.Outcome;
import io.whittle.config.Reason;
import io.whittle.transcoder.Job;
import java.time.Duration;
import java.util.function.Consumer;

/** A client's wait for a version that does not exist yet. It always fails open. */
final class Adapting {
  /** The rest of a client's patience is left for jobs that take longer than usual. */
  private static final double PLANNED_SHARE_OF_WAIT = 0.8;

  private final Parts parts;
  private final Adaptations adaptations;
  private final Delivery delivery;
  private final FirstViews firstViews;

  Adapting(Parts parts, Adaptations adaptations, Delivery delivery, Continuity continuity) {
    this.firstViews = new FirstViews(parts, adaptations, delivery, continuity);
    this.parts = parts;
    this.adaptations = adaptations;
    this.delivery = delivery;
  }

  FirstViews firstViews() {
    return firstViews;
  }

  /** Has the version made for later clients. */
  void inBackground(Order order) {
    adaptations.prepare(order, Job.Urgency.BACKGROUND);
  }

  /** Sends the version, or tells {@code otherwise} on the loop why the original has to do. */
  void serve(Visit visit, Order order, Outcome outcome, Trail trail, Consumer<Reason> otherwise) {
    serve(visit, order, outcome, trail, otherwise, () -> {});
  }

  /** {@code sent} runs when the version was sent, and so the original is not needed. */
  void serve(
      Visit visit,
      Order order,
      Outcome outcome,
      Trail trail,
      Consumer<Reason> otherwise,
      Runnable sent) {
    if (FirstViews.isSlow(order.resource().origin().kind())) {
      firstViews.ofStored(visit, order, outcome, trail, otherwise);
      return;
    }
    Duration patience = parts.settings().get().limits().pictureWait();
    if (wouldBeLate(order, patience)) {
      if (order.resource().stored()) {
        inBackground(order);
      }
      otherwise.accept(Reason.OVERLOADED);
      return;
    }
    Future<?> deadline = visit.schedule(patience, () -> otherwise.accept(Reason.LATE));
    adaptations.make(
        order,
        Job.Urgency.CLIENT_WAITING,
        ending ->
            visit.execute(
                () -> {
                  boolean inTime = deadline.cancel(false);
                  if (ending instanceof Adaptations.Made made) {
                    if (inTime) {
                      send(visit, order, made, outcome, trail);
                      sent.run();
                    } else {
                      made.body().release();
                    }
                  } else if (inTime) {
                    otherwise.accept(((Adaptations.Refused) ending).reason());
                  }
                }));
  }

  /** In a queue longer than their patience, all clients would wait and none be served in time. */
  private boolean wouldBeLate(Order order, Duration patience) {
    long waitNanos = parts.transcoder().expectedWait(order.target()).toNanos();
    return waitNanos > PLANNED_SHARE_OF_WAIT * patience.toNanos() && !adaptations.isUnderWay(order);
  }

  private void send(Visit visit, Order order, Adaptations.Made made, Outcome outcome, Trail trail) {
    Wish wish = new Wish(order.target(), order.target().key(), null);
    String source = order.from().rendition().label();
    Answer answer =
        Answer.of(visit, order.resource(), wish, made.version(), outcome, source, trail);
    delivery.send(visit, answer, Content.of(made.body(), visit.exchange().sendsFiles()));
  }
}
