package io.whittle.placement.demand;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;

/**
 * Carries events from many busy threads to one that counts them.
 *
 * <p>Each thread writes to a stripe that it seldom shares. A full stripe only counts what it turns
 * away, and the events that it kept are weighted to stand for those. So the counting thread has a
 * fixed amount of work for each drain, however busy the others are.
 */
public final class Sampler<E> {
  private static final int STRIPES = 64;
  static final int EVENTS_PER_STRIPE = 256;

  private final List<Stripe<E>> stripes = Stream.generate(Stripe<E>::new).limit(STRIPES).toList();

  /** Never waits for more than the swap of two lists. */
  public void offer(E event) {
    stripes.get((int) (Thread.currentThread().getId() % STRIPES)).offer(event);
  }

  /** Hands over each kept event with the number of events that it stands for. */
  public void drain(ObjDoubleConsumer<E> consumer) {
    for (Stripe<E> stripe : stripes) {
      Batch<E> batch = stripe.take();
      for (E event : batch.kept()) {
        consumer.accept(event, (double) batch.offered() / batch.kept().size());
      }
    }
  }

  private record Batch<E>(List<E> kept, long offered) {}

  private static final class Stripe<E> {
    private List<E> kept = new ArrayList<>();
    private long offered;

    synchronized void offer(E event) {
      if (++offered <= EVENTS_PER_STRIPE) {
        kept.add(event);
      }
    }

    synchronized Batch<E> take() {
      Batch<E> batch = new Batch<>(kept, offered);
      kept = new ArrayList<>(kept.size());
      offered = 0;
      return batch;
    }
  }
}
