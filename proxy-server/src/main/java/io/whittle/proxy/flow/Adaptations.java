package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.whittle.cache.store.Blob;
import io.whittle.cache.store.Body;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.Store;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.config.Version;
import io.whittle.proxy.time.ClockTicker;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes versions and offers them to the store, one job for all who want the same one at a time.
 * Work goes on when nobody waits any more, for the sake of the next client.
 */
final class Adaptations {
  private static final Logger log = LoggerFactory.getLogger(Adaptations.class);

  /** A body that has ended this many workers is left alone for a while. */
  private static final int MOST_CRASHES = 3;

  /** How an order ended. */
  sealed interface Ending {}

  /** Each waiter is given its own reference to the body. */
  record Made(StoredVersion version, Body body) implements Ending {}

  record Refused(Reason reason) implements Ending {}

  private record Work(Blob original, Version target) {
    static Work of(Order order) {
      return new Work(order.resource().origin().original(), order.target());
    }
  }

  private record Key(long resource, Work work) {}

  private final Parts parts;
  private final Store store;
  private final EdgeCosts costs;
  private final ConcurrentMap<Key, List<Consumer<Ending>>> running = new ConcurrentHashMap<>();
  private final Cache<Work, Integer> crashes;

  /** The lasting reasons of bodies that have no record to keep them in. */
  private final Cache<Work, Reason> declinedUnstored =
      Caffeine.newBuilder().maximumSize(10_000).build();

  Adaptations(Parts parts, EdgeCosts costs) {
    this.parts = parts;
    this.store = parts.store();
    this.costs = costs;
    this.crashes =
        Caffeine.newBuilder()
            .maximumSize(10_000)
            .ticker(new ClockTicker(parts.clock()))
            .expireAfterWrite(Duration.ofMinutes(10))
            .build();
  }

  /** Has the version made with nobody waiting, and tells whether it was. */
  CompletableFuture<Boolean> prepare(Order order, Job.Urgency urgency) {
    CompletableFuture<Boolean> made = new CompletableFuture<>();
    make(
        order,
        urgency,
        ending -> {
          if (ending instanceof Made result) {
            result.body().release();
          }
          made.complete(ending instanceof Made);
        });
    return made;
  }

  /** Why the order is not worth trying, if that is known. */
  @Nullable Reason obstacle(Order order) {
    Work work = Work.of(order);
    return requireNonNullElse(crashes.getIfPresent(work), 0) >= MOST_CRASHES
        ? Reason.WORKER_FAILED
        : declinedUnstored.getIfPresent(work);
  }

  boolean isUnderWay(Order order) {
    return running.containsKey(new Key(order.resource().id(), Work.of(order)));
  }

  /** The waiter is called once, on any thread, after the store has had its say. */
  void make(Order order, Job.Urgency urgency, Consumer<Ending> waiter) {
    Work work = Work.of(order);
    Reason known = obstacle(order);
    if (known != null) {
      waiter.accept(new Refused(known));
      return;
    }
    Key key = new Key(order.resource().id(), work);
    List<Consumer<Ending>> first = List.of(waiter);
    List<Consumer<Ending>> waiters =
        running.merge(key, first, (all, one) -> Stream.concat(all.stream(), one.stream()).toList());
    if (waiters.size() == 1) {
      Body fetched = order.fetched() == null ? null : order.fetched().retain();
      unlessJustMade(order, work, urgency)
          .exceptionally(failure -> failed(order, Futures.cause(failure)))
          .thenAccept(ending -> finish(key, ending, fetched));
    }
  }

  private void finish(Key key, Ending ending, @Nullable Body fetched) {
    for (Consumer<Ending> waiter : requireNonNull(running.remove(key))) {
      waiter.accept(
          ending instanceof Made made ? new Made(made.version(), made.body().retain()) : ending);
    }
    if (ending instanceof Made made) {
      made.body().release();
    }
    if (fetched != null) {
      fetched.release();
    }
  }

  /** The order's snapshot may be from before another job for the same version ended. */
  private CompletableFuture<Ending> unlessJustMade(Order order, Work work, Job.Urgency urgency) {
    Resource snapshot = order.resource();
    String key = order.target().key();
    Resource now =
        requireNonNullElse(store.findNow(snapshot.origin().url()), List.<Resource>of()).stream()
            .filter(found -> found.id() == snapshot.id())
            .filter(found -> found.origin().original().equals(work.original()))
            .findFirst()
            .orElse(snapshot);
    StoredVersion made = now.full(key);
    Reason declined = now.declined().get(key);
    if (made != null) {
      return store.openBody(now, key, true).thenApply(body -> new Made(made, body));
    }
    if (declined != null) {
      return CompletableFuture.completedFuture(new Refused(declined));
    }
    CompletableFuture<Body> source =
        order.fetched() != null
            ? CompletableFuture.completedFuture(order.fetched().retain())
            : store.borrow(snapshot, order.source());
    return source.thenCompose(body -> transcode(order, body, urgency));
  }

  private CompletableFuture<Ending> transcode(Order order, Body source, Job.Urgency urgency) {
    Job job = job(order, source.path(), urgency, null);
    long startNanos = System.nanoTime();
    return parts
        .transcoder()
        .submit(job)
        .thenCompose(
            result -> {
              source.release();
              return conclude(order, job, result, startNanos);
            });
  }

  Job job(Order order, Path input, Job.Urgency urgency, Job.@Nullable Progress progress) {
    StoredVersion analysed = order.analysed();
    return new Job(
        input,
        order.fromOriginal() ? Kinds.coding(order.resource().head().fields()) : "",
        order.fromOriginal() ? null : order.from().rendition(),
        order.target(),
        analysed == null ? null : analysed.analysis(),
        order.resource().origin().original().length(),
        store.scratchFile(),
        urgency,
        progress);
  }

  /** Offers the store what a job made, or remembers why it made nothing. */
  CompletableFuture<Ending> conclude(Order order, Job job, Result result, long startNanos) {
    MediaKind kind = order.resource().origin().kind();
    parts.observer().transcoded(kind, result, System.nanoTime() - startNanos);
    return result instanceof Result.Done done
        ? store.adopt(job.output()).thenCompose(body -> keep(order, order.analysed(), done, body))
        : remember(order, Work.of(order), (Result.Declined) result);
  }

  private CompletableFuture<Ending> keep(
      Order order, @Nullable StoredVersion analysed, Result.Done done, Body body) {
    double encodeMillis = Math.max(0, done.cpuMillis() - done.analysisMillis());
    // A job that was spared its analysis says nothing about what the whole work costs.
    boolean spared = analysed != null && done.analysisMillis() == 0;
    double wholeMillis =
        analysed != null && spared
            ? Math.max(analysed.transcodeMillis(), encodeMillis)
            : done.cpuMillis();
    if (!spared) {
      costs.measured(order.source(), order.from(), order.target(), wholeMillis);
    }
    StoredVersion version =
        new StoredVersion(
            body.blob(),
            true,
            done.rendition(),
            order.source(),
            done.analysis(),
            wholeMillis,
            encodeMillis);
    Ending made = new Made(version, body);
    return order.resource().stored()
        ? store
            .add(order.resource(), order.target().key(), version, body)
            .handle(
                (kept, failure) -> {
                  if (failure != null) {
                    store.writeFailed(Futures.cause(failure));
                  }
                  return made;
                })
        : CompletableFuture.completedFuture(made);
  }

  private CompletableFuture<Ending> remember(Order order, Work work, Result.Declined declined) {
    Reason reason = declined.reason();
    Ending refused = new Refused(reason);
    log.debug("No {} made: {}: {}", order.target().key(), reason.token(), declined.detail());
    if (reason == Reason.WORKER_FAILED) {
      crashes.asMap().merge(work, 1, Integer::sum);
    } else if (reason.lasting() && order.resource().stored()) {
      return store
          .decline(order.resource(), order.target().key(), reason)
          .handle((kept, not) -> refused);
    } else if (reason.lasting()) {
      declinedUnstored.put(work, reason);
    }
    return CompletableFuture.completedFuture(refused);
  }

  private static Ending failed(Order order, Throwable cause) {
    if (cause instanceof IOException) {
      log.debug("No {} made: {}", order.target().key(), cause.toString());
      return new Refused(Reason.DISK_FAILED);
    }
    log.error("Making {} failed inside Whittle", order.target().key(), cause);
    return new Refused(Reason.WORKER_FAILED);
  }
}
