package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The clients that wait for the head of one fetch. Safe for any thread. */
final class Waiters {
  /** One client's wait. It is woken once, on its own loop. */
  final class Waiter {
    private final Visit visit;
    private final Consumer<Wake> woken;
    private final boolean leads;
    private final @Nullable Function<Waiter, Wake> missed;

    private Waiter(
        Visit visit, Consumer<Wake> woken, boolean leads, @Nullable Function<Waiter, Wake> missed) {
      this.visit = visit;
      this.woken = woken;
      this.leads = leads;
      this.missed = missed;
    }

    Visit visit() {
      return visit;
    }

    /** Whether this is the client that began the fetch. */
    boolean leads() {
      return leads;
    }

    /** Whether the others had been woken before this one came. */
    boolean late() {
      return missed != null;
    }

    /** Wakes a late waiter as the others were. */
    void catchUp() {
      wake(requireNonNull(missed).apply(this));
    }

    /** Stops waiting, and tells whether that came before the wake. */
    boolean leave() {
      synchronized (Waiters.this) {
        boolean waited = waiting.remove(this);
        if (waited && waiting.isEmpty() && led) {
          deserted.run();
        }
        return waited;
      }
    }

    /** A response that is only relayed goes on at once, since that is the common miss. */
    void wake(Wake why) {
      if (visit.loop().inEventLoop() && why instanceof Wake.Unshared) {
        woken.accept(why);
      } else {
        visit.execute(() -> woken.accept(why));
      }
    }
  }

  private final Runnable deserted;
  private final List<Waiter> waiting = new ArrayList<>();
  private @Nullable Function<Waiter, Wake> ending;
  private boolean led;

  /** {@code deserted} runs when the last waiter leaves a fetch that a client began. */
  Waiters(Runnable deserted) {
    this.deserted = deserted;
  }

  synchronized Waiter add(Visit visit, Consumer<Wake> woken, boolean leads) {
    Waiter waiter = new Waiter(visit, woken, leads, ending);
    led |= leads;
    if (ending == null) {
      waiting.add(waiter);
    }
    return waiter;
  }

  synchronized boolean isEmpty() {
    return waiting.isEmpty();
  }

  synchronized Optional<Visit> leader() {
    return waiting.stream().filter(Waiter::leads).map(Waiter::visit).findFirst();
  }

  /** Tells whether the leader was still waiting. */
  boolean wakeAll(Function<Waiter, Wake> why) {
    List<Waiter> all;
    synchronized (this) {
      ending = why;
      all = List.copyOf(waiting);
      waiting.clear();
    }
    all.forEach(waiter -> waiter.wake(why.apply(waiter)));
    return all.stream().anyMatch(Waiter::leads);
  }
}
