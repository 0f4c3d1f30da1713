package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNull;

import io.whittle.cache.store.Body;
import io.whittle.cache.store.BodyReader;
import io.whittle.cache.store.Fill;
import io.whittle.cache.store.NotSpooled;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.config.Version;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.Result;
import io.whittle.transcoder.Sniffer;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs the encodes that first viewers watch, one for all who watch the same at a time. */
final class LiveEncodes {
  /** One client's place at an encode. The client closes the reader. */
  record Seat(LiveEncode encode, BodyReader reader) {}

  /** {@code source} is the original's {@link Blob}, or its {@link Arrival} until that is known. */
  private record Key(Object source, Version target) {}

  private final Parts parts;
  private final Adaptations adaptations;
  private final ConcurrentMap<Key, LiveEncode> running = new ConcurrentHashMap<>();

  LiveEncodes(Parts parts, Adaptations adaptations) {
    this.parts = parts;
    this.adaptations = adaptations;
  }

  /** Whether somebody is watching this version being made. */
  boolean makes(Order order) {
    return isWatched(keyOf(order));
  }

  boolean makes(Arrival arrival, Version target) {
    return isWatched(new Key(arrival, target));
  }

  private boolean isWatched(Key key) {
    LiveEncode encode = running.get(key);
    return encode != null && !encode.deserted().isDone();
  }

  /** {@code later} runs if the encode stops for a reason that does not last. */
  Seat join(Order order, Runnable later) {
    return join(
        keyOf(order),
        later,
        encode ->
            parts
                .store()
                .borrow(order.resource(), order.source())
                .thenCompose(
                    source ->
                        run(
                                adaptations.job(
                                    order, source.path(), Job.Urgency.CLIENT_WAITING, encode),
                                encode,
                                CompletableFuture.completedFuture(order))
                            .whenComplete((result, failure) -> source.release())));
  }

  /** The caller holds a reader of the fill that has not moved. */
  Seat join(Arrival arrival, Version target, Runnable later) {
    return join(new Key(arrival, target), later, encode -> follow(arrival, target, encode));
  }

  private Seat join(Key key, Runnable later, Function<LiveEncode, CompletableFuture<Result>> job) {
    LiveEncode own = new LiveEncode(parts.store().scratchFile());
    Seat[] seat = {new Seat(own, requireNonNull(own.join()))};
    running.merge(
        key,
        own,
        (other, same) -> {
          BodyReader reader = other.join();
          seat[0] = reader == null ? seat[0] : new Seat(other, reader);
          return seat[0].encode();
        });
    if (own.equals(seat[0].encode())) {
      job.apply(own)
          .exceptionally(LiveEncodes::declined)
          .thenAcceptAsync(result -> finish(own, result, later));
    }
    return seat[0];
  }

  /**
   * Starts on the first bytes if the file can be read from its start, and otherwise on the last.
   */
  private CompletableFuture<Result> follow(Arrival arrival, Version target, LiveEncode encode) {
    Fill fill = arrival.fill();
    Fill.Reader hold = fill.reader();
    if (hold == null) {
      return CompletableFuture.completedFuture(new Result.Declined(Reason.ORIGIN_FAILED, ""));
    }
    fill.spool(Wish.mostBytes(MediaKind.VIDEO, parts.settings().get()));
    // The hold keeps the download going and its file in place. Without the file, the job ends.
    encode.deserted().thenRun(hold::close);
    fill.whole()
        .whenComplete(
            (body, failure) -> {
              if (failure != null) {
                hold.close();
              }
            });
    CompletableFuture<Order> order =
        arrival
            .settled()
            .thenApply(
                whole -> new Order(whole, target, Version.ORIGINAL.key(), fill.whole().join()));
    CompletableFuture<Path> input =
        fill.length() > 0 && Sniffer.readsFromItsStart(arrival.firstBytes())
            ? fill.spoolFile()
            : fill.whole().thenApply(Body::path);
    CompletableFuture<Result> result =
        input.thenCompose(
            path -> {
              Path output = parts.store().scratchFile();
              Job.Urgency urgency = Job.Urgency.CLIENT_WAITING;
              Job job =
                  new Job(path, "", null, target, null, fill.length(), output, urgency, encode);
              return run(job, encode, order);
            });
    order.thenAccept(
        known -> {
          running.putIfAbsent(keyOf(known), encode);
          result.whenComplete((done, failure) -> running.remove(keyOf(known), encode));
        });
    return result.whenComplete((done, failure) -> hold.close());
  }

  /** Completes once the store has had its say, so that the next viewer finds the version. */
  private CompletableFuture<Result> run(
      Job job, LiveEncode encode, CompletableFuture<Order> order) {
    if (encode.deserted().isDone()) {
      return CompletableFuture.completedFuture(new Result.Declined(Reason.LATE, ""));
    }
    long startNanos = System.nanoTime();
    return parts
        .transcoder()
        .submit(job)
        .thenCompose(
            result -> {
              if (!isWhole(result)) {
                // The viewers do not wait for a download that is of no more use to the job.
                encode.end(((Result.Declined) result).reason());
              }
              return order
                  .thenCompose(known -> adaptations.conclude(known, job, result, startNanos))
                  .handle((ending, failure) -> tidy(job, result, ending));
            });
  }

  private Result tidy(Job job, Result result, Adaptations.@Nullable Ending ending) {
    if (ending instanceof Adaptations.Made made) {
      made.body().release();
    } else if (result instanceof Result.Done) {
      parts.store().adopt(job.output()).thenAccept(Body::release);
    }
    return result;
  }

  private void finish(LiveEncode encode, Result result, Runnable later) {
    running.values().removeIf(encode::equals);
    Reason reason = result instanceof Result.Declined declined ? declined.reason() : null;
    encode.end(isWhole(result) ? null : reason);
    if (reason != null && !reason.lasting()) {
      later.run();
    }
  }

  /** A stream is never cut short for its size: that is judged when it is complete. */
  private static boolean isWhole(Result result) {
    return !(result instanceof Result.Declined declined) || declined.reason() == Reason.NOT_SMALLER;
  }

  private static Result declined(Throwable failure) {
    Throwable cause = Futures.cause(failure);
    Reason reason = NotSpooled.reasonOf(cause);
    return new Result.Declined(reason, cause.toString());
  }

  private static Key keyOf(Order order) {
    return new Key(order.resource().origin().original(), order.target());
  }
}
