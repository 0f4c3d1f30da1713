package io.whittle.proxy.flow;

import io.netty.util.concurrent.Future;
import io.whittle.cache.http.ByteRange;
import io.whittle.cache.http.Conditions;
import io.whittle.cache.http.Directives.Flag;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Reuse;
import io.whittle.cache.store.Fill;
import io.whittle.cache.store.Resource;
import io.whittle.config.Outcome;
import io.whittle.config.Reason;
import io.whittle.config.Version;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.message.Upstream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Answers a request that needs the origin. */
final class Misses {
  /** A range that starts no further than this past what has arrived is worth waiting for. */
  private static final long NEAR_BYTES = 256 * 1024;

  /** How long a request waits for the head of another's fetch. It could be a long poll. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Parts parts;
  private final Fetches fetches;
  private final Relay relay;
  private final Hits hits;
  private final Adapting adapting;
  private final Delivery delivery;

  Misses(
      Parts parts, Fetches fetches, Relay relay, Hits hits, Adapting adapting, Delivery delivery) {
    this.parts = parts;
    this.fetches = fetches;
    this.relay = relay;
    this.hits = hits;
    this.adapting = adapting;
    this.delivery = delivery;
  }

  /** {@code stale} is a resource that will do once the origin confirms it. */
  void fetch(Visit visit, @Nullable Resource stale, Forward why) {
    if (!visit.isGet()
        || visit.directives().has(Flag.ONLY_IF_CACHED)
        || needsItsOwnAnswer(visit, stale)) {
      passUnlessJustStored(visit, stale, why);
      return;
    }
    Fields fields = fieldsForOrigin(visit.fields(), stale);
    boolean asksParent = stale == null && parts.settings().get().parent() != null;
    Request request =
        visit.request().with(asksParent ? HandedVersion.asking(fields, visit) : fields);
    Future<?>[] deadline = {null};
    Waiters.Waiter waiter =
        fetches.join(
            visit,
            request,
            stale,
            wake -> {
              if (deadline[0] != null) {
                deadline[0].cancel(false);
              }
              woke(visit, stale, why, wake);
            });
    visit.exchange().onAbandoned(waiter::leave);
    if (!waiter.leads()) {
      deadline[0] =
          visit.schedule(
              PATIENCE,
              () -> {
                if (waiter.leave()) {
                  woke(visit, stale, why, new Wake.Alone());
                }
              });
    }
  }

  /** A client can have a body's last byte, and ask again, before that body is committed. */
  private void passUnlessJustStored(Visit visit, @Nullable Resource stale, Forward why) {
    CompletableFuture<Void> committed = fetches.committed(visit.request().url().text());
    if (committed.isDone() && !fetches.changedSinceLookUp(visit)) {
      relay.pass(visit, stale, why, status -> standsIn(visit, stale, why, status));
    } else {
      visit.after(committed, done -> visit.startOver());
    }
  }

  /** Whether waiting for the whole resource from its first byte would be wrong or slow. */
  private boolean needsItsOwnAnswer(Visit visit, @Nullable Resource stale) {
    Fields fields = visit.fields();
    if (fields.has("If-Match") || fields.has("If-Unmodified-Since")) {
      return true;
    }
    if (!fields.has("Range") || (stale != null && stale.head().hasValidator())) {
      return false;
    }
    ByteRange range = ByteRange.of(fields).orElse(null);
    if (range == null || fetches.unstorable(visit.request().url().text())) {
      return true;
    }
    long received = fetches.arriving(visit).map(Fetch::received).orElse(0L);
    return range.first() < 0 || range.first() > received + NEAR_BYTES;
  }

  /** With nothing to validate, the client's own conditions go along: a 304 spares the link. */
  private static Fields fieldsForOrigin(Fields fields, @Nullable Resource stale) {
    return stale != null && stale.head().hasValidator()
        ? Conditions.validating(fields, stale.head())
        : fields.without("Range", "If-Range");
  }

  private void woke(Visit visit, @Nullable Resource stale, Forward why, Wake wake) {
    if (wake instanceof Wake.Filling filling) {
      if (farFrom(visit, filling.arrival().fill())) {
        filling.reader().close();
        relay.pass(visit, why);
      } else {
        new Follower(parts, adapting, delivery, visit, filling, why).start();
      }
    } else if (wake instanceof Wake.Handed handed) {
      send(visit, handed, why);
    } else if (wake instanceof Wake.Confirmed confirmed) {
      confirmed(visit, confirmed, Trail.forwarded(why, 304));
    } else if (wake instanceof Wake.Unshared own) {
      Relay.send(visit, own.head().status(), own.head().fields(), own.payload(), why);
    } else if (wake instanceof Wake.Failed failed) {
      unreachable(visit, stale, why, failed.failure());
    } else if (!(wake instanceof Wake.Errored error
        && standsIn(visit, stale, why, error.status()))) {
      if (!(wake instanceof Wake.Again again)) {
        visit.goAlone();
      } else if (again.varies() != null) {
        visit.expectVary(again.varies());
      }
      visit.startOver();
    }
  }

  private void send(Visit visit, Wake.Handed handed, Forward why) {
    Resource resource = handed.resource();
    Wish wish = new Wish(Version.parse(handed.key()).orElseThrow(), handed.key(), null);
    Outcome outcome = resource.stored() ? Outcome.MISS : Outcome.PASS;
    if (resource.stored()) {
      parts.observer().requested(resource, wish.version(), visit.device(), outcome);
    }
    Trail trail = new Trail(why, 200, resource.stored(), false);
    Answer answer =
        Answer.of(
            visit, resource.with(handed.head()), wish, handed.version(), outcome, null, trail);
    delivery.send(visit, answer, Content.of(handed.body(), visit.exchange().sendsFiles()));
  }

  private void confirmed(Visit visit, Wake.Confirmed confirmed, Trail trail) {
    Resource resource = confirmed.resource();
    if (confirmed.forLastTime()) {
      visit.onceAnswered(() -> parts.store().remove(resource));
    }
    if (!(visit.restoreRange() && hits.resumes(visit, resource, trail))) {
      serve(visit, resource, trail);
    }
  }

  /** Sends the stale resource if it may stand in for this status, which is 0 for no response. */
  private boolean standsIn(Visit visit, @Nullable Resource stale, Forward why, int status) {
    long now = parts.clock().millis();
    if (stale == null
        || !(status == 0
            ? Reuse.whenDisconnected(visit.directives(), stale.head(), now)
            : Reuse.isError(status) && Reuse.onError(visit.directives(), stale.head(), now))) {
      return false;
    }
    serve(visit, stale, Trail.forwarded(why, status));
    return true;
  }

  /** A revalidation can bring a new body, of which a far range would be slow to arrive. */
  private static boolean farFrom(Visit visit, Fill fill) {
    return ByteRange.of(visit.fields())
        .flatMap(range -> range.within(fill.length()))
        .filter(span -> span.offset() > fill.received() + NEAR_BYTES)
        .isPresent();
  }

  private void unreachable(
      Visit visit, @Nullable Resource stale, Forward why, Upstream.Failure failure) {
    if (stale == null || failure.reason() != Reason.ORIGIN_FAILED) {
      visit.respond(failure.response());
    } else if (!standsIn(visit, stale, why, 0)) {
      // RFC 9111, section 5.2.2.2.
      int status = Reuse.forbidsStale(stale.head()) ? 504 : failure.status();
      visit.respond(Response.text(status, failure.reason(), failure.message()));
    }
  }

  private void serve(Visit visit, Resource resource, Trail trail) {
    hits.serve(visit, resource, hits.choose(visit, resource), trail);
  }
}
