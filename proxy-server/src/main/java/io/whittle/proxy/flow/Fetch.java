package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import io.whittle.cache.http.Conditions;
import io.whittle.cache.http.Directives.Flag;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.Reuse;
import io.whittle.cache.http.Storability;
import io.whittle.cache.http.VaryKey;
import io.whittle.cache.store.Resource;
import io.whittle.proxy.flow.Waiters.Waiter;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Upstream;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One request to the origin, and the clients that wait for its head. It runs on one loop and
 * outlives the client that began it, the leader. Only the leader is shown what the origin meant for
 * that client alone.
 */
final class Fetch implements Upstream.Listener {
  private final Parts parts;
  private final Fetches fetches;
  private final EventLoop loop;
  private final boolean asksForAll;
  private final Waiters waiters;
  private final CompletableFuture<Optional<Resource>> stored = new CompletableFuture<>();

  private volatile Request request;
  private volatile @Nullable Resource stale;
  private volatile boolean doomed;
  private volatile @Nullable Arrival arrival;
  private volatile @Nullable HandedVersion handed;
  private @Nullable Upstream upstream;
  private @Nullable Runnable cancel;
  private long requestMillis;
  private long startNanos;

  /** {@code asksForAll} is false when the request carries a condition of the client's own. */
  Fetch(
      Parts parts,
      Fetches fetches,
      Request request,
      @Nullable Resource stale,
      EventLoop loop,
      boolean asksForAll) {
    this.parts = parts;
    this.fetches = fetches;
    this.request = request;
    this.stale = stale;
    this.loop = loop;
    this.asksForAll = asksForAll;
    this.waiters = new Waiters(() -> loop.execute(this::cancelIfUnwanted));
  }

  String url() {
    return request.url().text();
  }

  /** The resource once it is stored or refreshed; empty if it was neither. */
  CompletableFuture<Optional<Resource>> stored() {
    return stored;
  }

  void doom() {
    doomed = true;
    Arrival body = arrival;
    if (body != null) {
      body.doom();
    }
    Optional.ofNullable(handed).ifPresent(HandedVersion::doom);
  }

  /** Whether this fetch is for the resource with this key. */
  boolean isOf(VaryKey key) {
    return key.matches(Visit.siteOf(request), request.fields());
  }

  boolean asksLike(Request other, VaryKey varies) {
    VaryKey own = varies.forRequest(Visit.siteOf(request), request.fields());
    return asksForAll && !doomed && own.matches(Visit.siteOf(other), other.fields());
  }

  /** Whether it is worth this request's while to wait. */
  boolean mayServe(Visit visit) {
    Arrival body = arrival;
    if (body == null) {
      return asksLike(visit.request(), visit.expectedVary());
    }
    // A body that only awaits its commit can at least be revalidated.
    return body.serves(visit) || (!doomed && body.storable() && arrived());
  }

  boolean serves(Visit visit) {
    Arrival body = arrival;
    return body != null && body.serves(visit);
  }

  /** Whether the body's last byte is in. */
  boolean arrived() {
    Arrival body = arrival;
    return body != null && body.fill().arrived();
  }

  long received() {
    Arrival body = arrival;
    return body == null ? 0 : body.fill().received();
  }

  Waiter await(Visit visit, Consumer<Wake> woken, boolean leads) {
    Waiter waiter = waiters.add(visit, woken, leads);
    if (!waiter.late()) {
      return waiter;
    }
    if (arrived()) {
      // All that is left is the commit, after which this is a hit.
      stored.thenRun(() -> waiter.wake(new Wake.Again(null)));
    } else {
      waiter.catchUp();
    }
    return waiter;
  }

  void start(Upstream through) {
    upstream = through;
    requestMillis = parts.clock().millis();
    startNanos = System.nanoTime();
    cancel = through.send(request, Payload.NONE, loop, this);
  }

  /** Ends a fetch that was never started. */
  void withdraw() {
    end(Optional.empty(), waiter -> new Wake.Again(null));
  }

  @Override
  public void interim(int status, Fields fields) {
    waiters.leader().ifPresent(leader -> leader.exchange().interim(status, fields));
  }

  @Override
  public void failed(Upstream.Failure failure) {
    cancel = null;
    end(Optional.empty(), waiter -> new Wake.Failed(failure));
  }

  @Override
  public void response(int status, Fields fields, Payload payload) {
    cancel = null;
    Head head = new Head(status, fields, requestMillis, parts.clock().millis());
    Resource old = stale;
    if (old != null && status == 304 && old.head().hasValidator()) {
      payload.release();
      revalidated(old, head);
    } else if (old != null && staleStandsIn(old, head)) {
      payload.release();
      end(Optional.empty(), waiter -> new Wake.Errored(status));
    } else {
      HandedVersion.in(parts, request, head, startNanos)
          .ifPresentOrElse(version -> take(version, payload), () -> receive(head, payload));
    }
  }

  private void take(HandedVersion version, Payload payload) {
    handed = version;
    if (doomed) {
      version.doom();
    }
    version
        .receive(payload)
        .thenAcceptAsync(
            whole -> whole.ifPresentOrElse(this::handOn, this::askForTheOriginal), loop);
  }

  private void handOn(Wake.Handed version) {
    Resource resource = version.resource();
    fetches.noteStorable(url(), resource.stored());
    Wake others = resource.full(version.key()) == null ? new Wake.Alone() : new Wake.Again(null);
    if (!end(
        Optional.of(resource).filter(Resource::stored),
        waiter -> waiter.leads() ? version : others)) {
      version.body().release();
    }
  }

  /** An original can be sent on as it arrives, even when the disk has failed. */
  private void askForTheOriginal() {
    request = request.with(request.fields().without(Handover.FIELD));
    start(requireNonNull(upstream));
  }

  private boolean staleStandsIn(Resource old, Head head) {
    return Reuse.isError(head.status())
        && waiters
            .leader()
            .map(leader -> Reuse.onError(leader.directives(), old.head(), head.responseMillis()))
            .orElse(true);
  }

  private void revalidated(Resource old, Head notModified) {
    if (!Conditions.confirms(notModified.fields(), old.head())) {
      stale = null;
      request = request.with(Conditions.unconditional(request.fields()));
      start(requireNonNull(upstream));
      return;
    }
    Head head = old.head().updatedBy(notModified);
    boolean forbidden = head.directives().has(Flag.PRIVATE) || head.directives().has(Flag.NO_STORE);
    Wake confirmed = new Wake.Confirmed(old.with(head), forbidden);
    if (Storability.mayUpdate(request.fields(), old.head(), head)) {
      parts
          .store()
          .refresh(old, head.shared())
          .whenComplete(
              (fresh, failure) ->
                  end(
                      Optional.ofNullable(fresh),
                      waiter -> waiter.leads() ? confirmed : new Wake.Again(null)));
      return;
    }
    if (!end(Optional.empty(), waiter -> waiter.leads() ? confirmed : new Wake.Alone())
        && forbidden) {
      parts.store().remove(old);
    }
  }

  private void receive(Head head, Payload payload) {
    int status = head.status();
    boolean storable =
        Storability.allows(request.fields(), head)
            && payload.length() <= parts.largestStoredBytes();
    if (status != 304 && status < 500) {
      fetches.noteStorable(url(), storable);
    }
    Resource old = stale;
    boolean replaced = (status < 400 && status != 304) || status == 404 || status == 410;
    if (old != null && replaced && !storable) {
      parts.store().remove(old);
    }
    Optional<Visit> leader = waiters.leader();
    if (storable || (status == 200 && leader.filter(Fetch::needsALook).isPresent())) {
      fill(new Arrival(parts, request, head, payload, storable, startNanos));
      return;
    }
    Wake unshared = new Wake.Unshared(head, payload);
    boolean taken = end(Optional.empty(), waiter -> waiter.leads() ? unshared : new Wake.Alone());
    if (!taken) {
      payload.release();
    }
  }

  /** Whether a response that is not stored may yet be adapted, or cut to a range. */
  private static boolean needsALook(Visit leader) {
    return leader.device().profile().adapts() || leader.fields().has("Range");
  }

  private void fill(Arrival body) {
    arrival = body;
    if (doomed) {
      body.doom();
    }
    if (body.storable()) {
      body.settled()
          .whenComplete(
              (resource, failure) -> leave(Optional.ofNullable(resource).filter(Resource::stored)));
    } else {
      leave(Optional.empty());
    }
    body.start(
        loop, kind -> waiters.wakeAll(waiter -> body.wake(waiter.visit(), waiter.leads(), kind)));
  }

  /** Tells whether the leader was still waiting. */
  private boolean end(Optional<Resource> result, Function<Waiter, Wake> why) {
    leave(result);
    return waiters.wakeAll(why);
  }

  private void leave(Optional<Resource> result) {
    result.ifPresent(newest -> fetches.supersede(this, newest.origin().varyKey()));
    fetches.leave(url(), this);
    stored.complete(result);
  }

  private void cancelIfUnwanted() {
    Runnable pending = cancel;
    if (pending != null && waiters.isEmpty()) {
      pending.run();
      withdraw();
    }
  }
}
