package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNull;

import io.whittle.cache.http.Directives;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.Storability;
import io.whittle.cache.store.Body;
import io.whittle.cache.store.Fill;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.MediaKind;
import io.whittle.config.PictureVersion;
import io.whittle.config.Version;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A version that the parent sent in place of the original. It is taken whole, and then stored. */
final class HandedVersion {
  private final Parts parts;
  private final Handover handover;
  private final Head head;
  private final Commit commit;

  private HandedVersion(
      Parts parts, Request request, Handover handover, Head received, long startNanos) {
    this.parts = parts;
    this.handover = handover;
    this.head =
        new Head(
            200, handover.originalFields(), received.requestMillis(), received.responseMillis());
    boolean storable = Storability.allows(request.fields(), head);
    this.commit = new Commit(parts, request, head, storable, startNanos);
  }

  /** Only a parent is believed, and only when it was asked. */
  static Optional<HandedVersion> in(Parts parts, Request request, Head head, long startNanos) {
    boolean asked = parts.settings().get().parent() != null && request.fields().has(Handover.FIELD);
    return asked
        ? Handover.in(head.fields())
            .map(described -> new HandedVersion(parts, request, described, head, startNanos))
        : Optional.empty();
  }

  /**
   * Has the request ask a parent for the client's picture version. Video and sound are fetched as
   * originals, which can be played while they arrive.
   */
  static Fields asking(Fields fields, Visit visit) {
    Fields plain = fields.without(Handover.FIELD);
    boolean adapts =
        visit.device().wants(MediaKind.PICTURE) instanceof PictureVersion
            && visit.gaveUp() == null
            && !visit.directives().has(Directives.Flag.NO_TRANSFORM);
    return adapts ? plain.plus(Handover.FIELD, visit.device().key(MediaKind.PICTURE)) : plain;
  }

  /**
   * Takes over the payload. Whoever gets the result releases its body; it is empty if the body was
   * cut off or could not be written.
   */
  CompletableFuture<Optional<Wake.Handed>> receive(Payload payload) {
    if (!(payload instanceof Payload.Streamed streamed)) {
      payload.release();
      return CompletableFuture.completedFuture(Optional.empty());
    }
    Fill fill = parts.store().fill(streamed.reader(), payload.length(), -1);
    Fill.Reader hold = requireNonNull(fill.reader());
    CompletableFuture<Wake.Handed> handed = fill.whole().thenCompose(body -> keep(body.retain()));
    fill.spool(Wish.mostBytes(handover.kind(), parts.settings().get()));
    commit.watch(fill);
    fill.start();
    return handed.handle(
        (result, failure) -> {
          hold.close();
          return Optional.ofNullable(result);
        });
  }

  void doom() {
    commit.doom();
  }

  private CompletableFuture<Wake.Handed> keep(Body body) {
    String key = handover.key();
    double millis = handover.transcodeMillis();
    StoredVersion version =
        new StoredVersion(
            body.blob(), true, handover.rendition(), Version.ORIGINAL.key(), null, millis, millis);
    Resource.Origin origin = commit.origin(handover.kind(), handover.original());
    return commit
        .store(origin, key, version, body, List.of(key))
        .thenApply(kept -> new Wake.Handed(kept, head, key, version, body));
  }
}
