package io.whittle.proxy.flow;

import io.netty.util.concurrent.Future;
import io.whittle.cache.store.Fill;
import io.whittle.cache.store.NotSpooled;
import io.whittle.cache.store.Resource;
import io.whittle.config.MediaKind;
import io.whittle.config.Outcome;
import io.whittle.config.Reason;
import io.whittle.config.Settings;
import io.whittle.config.Version;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One client of a body that is coming in: it is sent the original as that arrives, or waits for the
 * whole of it and for its version. Its reader stays at the first byte until one of the two is sent,
 * so the original can always stand in.
 */
final class Follower {
  /** A page shows as it arrives, so text that is slower than this goes out uncompressed. */
  private static final Duration TEXT_PATIENCE = Duration.ofMillis(500);

  private final Parts parts;
  private final Adapting adapting;
  private final Delivery delivery;
  private final Visit visit;
  private final Wake.Filling filling;
  private final Arrival arrival;
  private final Fill fill;
  private final Outcome outcome;
  private final Trail trail;
  private final Wish wish;
  private final long mostBytes;
  private @Nullable Future<?> watch;
  private boolean waiting = true;

  Follower(
      Parts parts,
      Adapting adapting,
      Delivery delivery,
      Visit visit,
      Wake.Filling filling,
      Forward why) {
    this.parts = parts;
    this.adapting = adapting;
    this.delivery = delivery;
    this.visit = visit;
    this.filling = filling;
    this.arrival = filling.arrival();
    this.fill = arrival.fill();
    this.outcome = arrival.storable() ? Outcome.MISS : Outcome.PASS;
    this.trail = new Trail(why, filling.head().status(), arrival.storable(), filling.collapsed());
    Settings settings = parts.settings().get();
    this.mostBytes = Wish.mostBytes(filling.kind(), settings);
    this.wish = Wish.of(visit, filling.head(), filling.kind(), fill.length(), settings);
  }

  void start() {
    if (arrival.storable()) {
      arrival.settled().thenAccept(this::count);
    }
    if (FirstViews.isSlow(filling.kind())) {
      adapting.firstViews().ofArriving(visit, filling, wish, outcome, trail, this::sendOriginal);
    } else if (!wish.adapts()) {
      sendOriginal(wish.reason());
    } else if (filling.kind() == MediaKind.TEXT && !arrival.storable()) {
      sendOriginal(null);
    } else if (!arrival.storable() && visit.fields().has("Range")) {
      // The next range will go straight to the origin, and has to fit this one.
      sendOriginal(Reason.PARTIAL);
    } else {
      fill.spool(mostBytes);
      visit.exchange().onAbandoned(() -> ifWaiting(filling.reader()::close));
      visit.after(
          arrival.settled(),
          resource -> ifWaiting(() -> adapt(resource)),
          failure -> ifWaiting(() -> notWhole(failure)));
      watch = visit.schedule(TEXT_PATIENCE, this::checkProgress);
    }
  }

  private void count(Resource resource) {
    if (resource.stored()) {
      parts.observer().requested(resource, wish.version(), visit.device(), Outcome.MISS);
    }
  }

  private void checkProgress() {
    if (!waiting) {
      return;
    }
    if (fill.received() > mostBytes) {
      ifWaiting(() -> sendOriginal(Reason.TOO_LARGE));
    } else if (filling.kind() == MediaKind.TEXT && !fill.arrived()) {
      prepareForLater();
      ifWaiting(() -> sendOriginal(Reason.LATE));
    } else {
      watch = visit.schedule(TEXT_PATIENCE, this::checkProgress);
    }
  }

  private void ifWaiting(Runnable step) {
    if (waiting) {
      waiting = false;
      if (watch != null) {
        watch.cancel(false);
      }
      step.run();
    }
  }

  private void adapt(Resource resource) {
    // The head is this client's own, with any cookie that the origin set for it.
    Resource own = resource.with(filling.head());
    Order order = new Order(own, wish.version(), Version.ORIGINAL.key(), fill.whole().join());
    adapting.serve(visit, order, outcome, trail, this::sendOriginal, filling.reader()::close);
  }

  private void notWhole(Throwable failure) {
    Reason reason = NotSpooled.reasonOf(failure);
    if (reason == Reason.ORIGIN_FAILED) {
      filling.reader().close();
      visit.respond(arrival.cutOff().response());
    } else {
      sendOriginal(reason);
    }
  }

  private void prepareForLater() {
    String original = Version.ORIGINAL.key();
    arrival
        .settled()
        .thenAccept(
            resource -> {
              if (resource.full(original) != null
                  && resource.origin().original().length() <= mostBytes) {
                adapting.inBackground(new Order(resource, wish.version(), original, null));
              }
            });
  }

  private void sendOriginal(@Nullable Reason reason) {
    Answer answer = Answer.arriving(visit, filling.head(), filling.kind(), outcome, reason, trail);
    delivery.send(visit, answer, Content.of(filling.reader(), fill.length()));
  }
}
