package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNull;

import io.whittle.cache.store.Body;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.Store;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.Outcome;
import io.whittle.config.Reason;
import org.jspecify.annotations.Nullable;

/** Answers a request from a stored resource that may be used. */
final class Hits {
  private final Parts parts;
  private final Store store;
  private final EdgeCosts costs;
  private final Adapting adapting;
  private final Delivery delivery;
  private final Continuity continuity;

  Hits(Parts parts, EdgeCosts costs, Adapting adapting, Delivery delivery, Continuity continuity) {
    this.continuity = continuity;
    this.parts = parts;
    this.store = parts.store();
    this.costs = costs;
    this.adapting = adapting;
    this.delivery = delivery;
  }

  /** Answers the request if it continues the playback of a version. */
  boolean resumes(Visit visit, @Nullable Resource resource, Trail trail) {
    Continuity.Resumed resumed = continuity.resume(visit, resource, trail.forwardStatus() == 304);
    if (resumed instanceof Continuity.FromStore stored) {
      serve(visit, stored.resource(), stored.choice(), trail);
    } else if (resumed instanceof Continuity.FromHeld held) {
      deliver(visit, held.resource(), held.choice(), trail, held.body());
    }
    return resumed != null;
  }

  Choice choose(Visit visit, Resource resource) {
    Resource.Origin origin = resource.origin();
    long length = origin.original().length();
    Wish wish = Wish.of(visit, origin.head(), origin.kind(), length, parts.settings().get());
    return Choice.of(resource, wish, costs);
  }

  void serve(Visit visit, Resource resource, Choice choice, Trail trail) {
    if (choice instanceof Choice.Exact exact) {
      count(visit, resource, exact.wish(), Outcome.EXACT_HIT);
      send(visit, resource, exact, trail);
    } else if (choice instanceof Choice.Make make) {
      count(visit, resource, make.wish(), make.outcome());
      adapting.serve(
          visit,
          new Order(resource, make.wish().version(), make.source(), null),
          make.outcome(),
          trail,
          reason -> settle(visit, resource, make.source(), reason, trail));
    } else {
      visit.startOver();
    }
  }

  /** Sends the original, or the richer video that is at hand when the original is not. */
  private void settle(Visit visit, Resource resource, String source, Reason reason, Trail trail) {
    visit.giveUp(reason);
    if (choose(visit, resource) instanceof Choice.Exact original) {
      send(visit, resource, original, trail);
    } else if (FirstViews.isSlow(resource.origin().kind())) {
      StoredVersion richer = requireNonNull(resource.full(source));
      send(visit, resource, new Choice.Exact(Wish.exactly(source, reason), richer), trail);
    } else {
      visit.startOver();
    }
  }

  private void count(Visit visit, Resource resource, Wish wish, Outcome outcome) {
    store.requested(resource.id(), wish.key());
    parts.observer().requested(resource, wish.version(), visit.device(), outcome);
  }

  private void send(Visit visit, Resource resource, Choice.Exact exact, Trail trail) {
    boolean sendsFiles = visit.exchange().sendsFiles();
    boolean held = FirstViews.isSlow(resource.origin().kind()) && exact.wish().adapts();
    Body open = held ? null : store.openNow(resource, exact.version(), sendsFiles);
    if (open != null) {
      deliver(visit, resource, exact, trail, open);
    } else {
      String key = exact.wish().key();
      visit.after(
          held ? store.openToHold(resource, key) : store.openBody(resource, key, sendsFiles),
          body -> deliver(visit, resource, exact, trail, body),
          goneOrDamaged -> visit.startOver());
    }
  }

  private void deliver(Visit visit, Resource resource, Choice.Exact exact, Trail trail, Body body) {
    if (FirstViews.isSlow(resource.origin().kind())) {
      continuity.sending(visit, resource, exact, body);
    }
    Answer answer =
        Answer.of(visit, resource, exact.wish(), exact.version(), Outcome.EXACT_HIT, null, trail);
    delivery.send(visit, answer, Content.of(body, visit.exchange().sendsFiles()));
  }
}
