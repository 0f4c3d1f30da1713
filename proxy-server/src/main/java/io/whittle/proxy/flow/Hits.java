package io.whittle.proxy.flow;

import io.whittle.cache.store.Body;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.Store;
import io.whittle.config.Outcome;
import io.whittle.config.Reason;

/** Answers a request from a stored resource that may be used. */
final class Hits {
  private final Parts parts;
  private final Store store;
  private final EdgeCosts costs;
  private final Adapting adapting;
  private final Delivery delivery;

  Hits(Parts parts, EdgeCosts costs, Adapting adapting, Delivery delivery) {
    this.parts = parts;
    this.store = parts.store();
    this.costs = costs;
    this.adapting = adapting;
    this.delivery = delivery;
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
          reason -> settleForOriginal(visit, resource, reason, trail));
    } else {
      visit.startOver();
    }
  }

  private void settleForOriginal(Visit visit, Resource resource, Reason reason, Trail trail) {
    visit.giveUp(reason);
    if (choose(visit, resource) instanceof Choice.Exact original) {
      send(visit, resource, original, trail);
    } else {
      visit.startOver();
    }
  }

  private void count(Visit visit, Resource resource, Wish wish, Outcome outcome) {
    store.requested(resource.id(), wish.key());
    parts.observer().requested(resource, wish.version(), visit.device(), outcome);
  }

  private void send(Visit visit, Resource resource, Choice.Exact exact, Trail trail) {
    Wish wish = exact.wish();
    Answer answer =
        Answer.of(visit, resource, wish, exact.version(), Outcome.EXACT_HIT, null, trail);
    boolean sendsFiles = visit.exchange().sendsFiles();
    Body open = store.openNow(resource, exact.version(), sendsFiles);
    if (open != null) {
      delivery.send(visit, answer, Content.of(open, sendsFiles));
    } else {
      visit.after(
          store.openBody(resource, wish.key(), sendsFiles),
          body -> delivery.send(visit, answer, Content.of(body, sendsFiles)),
          goneOrDamaged -> visit.startOver());
    }
  }
}
