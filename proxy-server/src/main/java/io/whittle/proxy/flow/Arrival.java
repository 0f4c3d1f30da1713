package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.Reuse;
import io.whittle.cache.store.Body;
import io.whittle.cache.store.BodyReader;
import io.whittle.cache.store.Fill;
import io.whittle.cache.store.NotSpooled;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.config.Version;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Upstream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A response whose body is coming in: it is sniffed, shared, and committed once it is whole. */
final class Arrival {

  /**
   * How long the head of a stream of unknown length is held back for the bytes that tell its kind.
   */
  private static final long SNIFF_MILLIS = 100;

  /** The same for any other body, which is not one whose head is news of its own. */
  private static final long LONGEST_SNIFF_MILLIS = 1000;

  private static final BodyReader EMPTY =
      new BodyReader() {
        @Override
        public void read(Sink sink) {
          sink.end();
        }

        @Override
        public void close() {}
      };

  private final Parts parts;
  private final Request request;
  private final Head head;
  private final Commit commit;
  private final boolean storable;
  private final Fill fill;
  private final Fill.Reader hold;
  private final CompletableFuture<byte[]> firstBytes;
  private final CompletableFuture<Resource> settled;
  private final List<String> requests = new ArrayList<>();
  private final CompletableFuture<Void> announced = new CompletableFuture<>();

  /** Takes over the payload. */
  Arrival(
      Parts parts, Request request, Head head, Payload payload, boolean storable, long startNanos) {
    this.parts = parts;
    this.request = request;
    this.head = head;
    this.commit = new Commit(parts, request, head, storable, startNanos);
    this.storable = storable;
    BodyReader source = payload instanceof Payload.Streamed streamed ? streamed.reader() : EMPTY;
    long finishAlone = storable ? parts.settings().get().cache().finishAbandoned().bytes() : -1;
    this.fill = parts.store().fill(source, payload.length(), finishAlone);
    this.hold = requireNonNull(fill.reader());
    this.firstBytes = Peek.at(requireNonNull(fill.reader()));
    this.settled = fill.whole().thenCompose(this::settle);
    if (storable) {
      fill.spool(parts.largestStoredBytes());
      commit.watch(fill);
    }
  }

  Fill fill() {
    return fill;
  }

  /** The bytes that told the body's kind, or none if they have not come. */
  byte[] firstBytes() {
    return firstBytes.getNow(new byte[0]);
  }

  boolean storable() {
    return storable;
  }

  /** The resource once its body is spooled and, if it may be, stored; or a {@link NotSpooled}. */
  CompletableFuture<Resource> settled() {
    return settled;
  }

  /** Starts reading. {@code announce} is told the kind while the first byte is sure to be held. */
  void start(EventLoop loop, Consumer<MediaKind> announce) {
    CompletableFuture<byte[]> early = firstBytes.copy();
    early.thenAccept(
        bytes -> {
          announce.accept(Kinds.of(head, bytes));
          announced.complete(null);
          hold.close();
          if (!storable) {
            firstBytes.complete(bytes);
          }
        });
    fill.start();
    if (!early.isDone()) {
      boolean stream = fill.length() < 0 && !Kinds.claimsMedia(head.fields());
      long millis = stream ? SNIFF_MILLIS : LONGEST_SNIFF_MILLIS;
      Future<?> timer =
          loop.schedule(() -> early.complete(new byte[0]), millis, TimeUnit.MILLISECONDS);
      early.thenRun(() -> timer.cancel(false));
    }
  }

  /** Whether a request other than the leader's may be given this response (RFC 9111, section 4). */
  boolean serves(Visit visit) {
    return sharable(visit) && commit.varyKey().matches(visit.site(), visit.fields());
  }

  Wake wake(Visit visit, boolean leads, MediaKind kind) {
    if (!leads && !serves(visit)) {
      return sharable(visit) ? new Wake.Again(commit.varyKey()) : new Wake.Alone();
    }
    Fill.Reader reader = fill.reader();
    if (reader == null) {
      return fill.failed()
          ? new Wake.Failed(cutOff())
          : fill.arrived() ? new Wake.Again(null) : new Wake.Alone();
    }
    String key = Wish.of(visit, head, kind, fill.length(), parts.settings().get()).key();
    synchronized (this) {
      requests.add(key);
    }
    return new Wake.Filling(this, leads ? head : commit.shared(), kind, reader, !leads);
  }

  Upstream.Failure cutOff() {
    String message = request.url().authority() + " broke off in the middle of the body.";
    return new Upstream.Failure(502, Reason.ORIGIN_FAILED, message);
  }

  void doom() {
    commit.doom();
  }

  private boolean sharable(Visit visit) {
    return commit.wanted()
        && Reuse.of(visit.directives(), commit.shared(), parts.clock().millis()) == Reuse.AS_IS;
  }

  private CompletableFuture<Resource> settle(Body body) {
    body.retain();
    return announced
        .thenCompose(done -> firstBytes)
        .thenCompose(bytes -> store(body, Kinds.of(head, bytes)))
        .whenComplete((resource, failure) -> body.release());
  }

  private synchronized CompletableFuture<Resource> store(Body body, MediaKind kind) {
    return commit.store(
        commit.origin(kind, body.blob()),
        Version.ORIGINAL.key(),
        StoredVersion.original(body.blob()),
        body,
        List.copyOf(requests));
  }
}
