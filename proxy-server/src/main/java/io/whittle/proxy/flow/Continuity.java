package io.whittle.proxy.flow;

import io.whittle.cache.http.Directives;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.Reuse;
import io.whittle.cache.store.Blob;
import io.whittle.cache.store.Body;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.config.Version;
import java.time.InstantSource;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One playback, one version. A playback on a version is answered like one long response: from the
 * same bytes, even once they are stale or evicted. If they are gone, it gets a 200, never a range
 * of other bytes. An origin that forbids stale use is asked first, since that may be its access
 * check. A picture or text that was begun in ranges of the original goes on in those too.
 */
final class Continuity implements AutoCloseable {
  private final InstantSource clock;
  private final Playbacks playbacks;
  private final HeldBodies held;

  /** What a playback is to be sent, when the usual choice of a source must not be made. */
  sealed interface Resumed {}

  record FromStore(Resource resource, Choice.Exact choice) implements Resumed {}

  /** The caller releases the body. */
  record FromHeld(Resource resource, Choice.Exact choice, Body body) implements Resumed {}

  Continuity(Parts parts) {
    this.clock = parts.clock();
    this.playbacks = new Playbacks(parts.clock());
    this.held = new HeldBodies(parts);
  }

  /**
   * Null leaves the request to the usual flow, perhaps tied to the original or without a range.
   *
   * @param confirmed whether the origin has just confirmed the resource for this request
   */
  @Nullable Resumed resume(Visit visit, @Nullable Resource resource, boolean confirmed) {
    if (!visit.isGet()
        || !Playbacks.mayContinue(visit)
        || (resource != null && !mayDiffer(visit, resource))
        || visit.directives().has(Directives.Flag.NO_TRANSFORM)
        || visit.device().bypass() != null) {
      return null;
    }
    Playing playing = playing(visit, resource).orElse(null);
    if (playing instanceof Playing.Original original) {
      Reason reason = original.reason();
      visit.giveUp(reason != null && reason.lasting() ? reason : Reason.PLAYBACK);
      visit.markResumed();
      return null;
    }
    if (playing instanceof Playing.Adapted adapted && !confirmed && mustAsk(resource, adapted)) {
      visit.suspendRange();
      return null;
    }
    Resumed resumed =
        playing instanceof Playing.Adapted adapted ? find(visit, resource, adapted) : null;
    if (resumed != null) {
      visit.markResumed();
    } else if (playing != null && !Playbacks.fromStart(visit)) {
      visit.ignoreRange();
    }
    return resumed;
  }

  /** Takes note of a response from the store. The body stays the caller's. */
  void sending(Visit visit, Resource resource, Choice.Exact exact, Body body) {
    if (!exact.wish().adapts()) {
      sending(visit, new Playing.Original(exact.wish().reason()));
    } else if (visit.isGet()) {
      held.hold(resource.origin().url(), body);
      Resource shared = resource.with(resource.head().shared());
      sending(visit, new Playing.Adapted(shared, exact.wish(), exact.version()));
    }
  }

  void sending(Visit visit, Playing playing) {
    if (!visit.resumed()) {
      playbacks.begin(visit, playing);
    }
  }

  /**
   * Purged bytes must not be sent again, not even to a playback. A hit may hold them anew until the
   * store's purge has ended, so they are dropped after that too.
   */
  <T> CompletableFuture<T> purge(String url, boolean prefix, CompletableFuture<T> ofStore) {
    Predicate<String> covered = prefix ? other -> other.startsWith(url) : url::equals;
    held.drop(covered);
    return ofStore.whenComplete((result, failure) -> held.drop(covered));
  }

  @Override
  public void close() {
    held.close();
  }

  private static boolean mayDiffer(Visit visit, Resource resource) {
    MediaKind kind = resource.origin().kind();
    return FirstViews.isSlow(kind) || !visit.device().wants(kind).equals(Version.ORIGINAL);
  }

  private boolean mustAsk(@Nullable Resource now, Playing.Adapted playing) {
    Head head = (now == null ? playing.resource() : now).head();
    return head.directives().has(Directives.Flag.NO_CACHE)
        || (Reuse.forbidsStale(head) && head.freshMillis(clock.millis()) <= 0);
  }

  private Optional<Playing> playing(Visit visit, @Nullable Resource resource) {
    String validator = visit.fields().first("If-Range");
    if (validator == null || !validator.endsWith("\"")) {
      // All versions share one date, and only the original is ever matched by it.
      return playbacks
          .resume(visit)
          .or(
              () ->
                  validator != null || (resource != null && readsByManifest(visit, resource))
                      ? Optional.of(begin(visit, new Playing.Original(null)))
                      : Optional.empty());
    }
    return Optional.ofNullable(resource)
        .flatMap(stored -> tagged(stored, validator))
        .filter(playing -> playing instanceof Playing.Original || isPlayed(resource))
        .map(playing -> begin(visit, playing))
        .or(
            () ->
                playbacks
                    .resume(visit)
                    .filter(last -> last instanceof Playing.Adapted it && it.taggedBy(validator)));
  }

  private static boolean isPlayed(@Nullable Resource resource) {
    return resource != null && FirstViews.isSlow(resource.origin().kind());
  }

  private Playing begin(Visit visit, Playing playing) {
    playbacks.begin(visit, playing);
    return playing;
  }

  private static Optional<Playing> tagged(Resource resource, String tag) {
    if (tag.equals(resource.head().fields().first("ETag"))) {
      return Optional.of(new Playing.Original(null));
    }
    for (Map.Entry<String, StoredVersion> stored : resource.versions().entrySet()) {
      Wish wish = Wish.exactly(stored.getKey(), null);
      Playing.Adapted adapted = new Playing.Adapted(resource, wish, stored.getValue());
      if (wish.adapts() && stored.getValue().full() && adapted.taggedBy(tag)) {
        return Optional.of(adapted);
      }
    }
    return Optional.empty();
  }

  /**
   * A DASH manifest may address a WebM file by offsets, which only hold for the original. Nothing
   * in such a file marks it, but its player opens with a closed range, as no other does.
   */
  private static boolean readsByManifest(Visit visit, Resource resource) {
    return resource.head().fields().mediaType().endsWith("/webm")
        && !Objects.toString(visit.fields().first("Range"), "-").endsWith("-")
        && !Playbacks.isProbe(visit);
  }

  private @Nullable Resumed find(Visit visit, @Nullable Resource now, Playing.Adapted playing) {
    Blob blob = playing.version().blob();
    Wish wish = Wish.exactly(playing.wish().key(), null);
    StoredVersion stored = now == null ? null : now.full(wish.key());
    if (now != null && stored != null && stored.blob().equals(blob)) {
      return new FromStore(now, new Choice.Exact(wish, stored));
    }
    Resource.Origin origin = playing.resource().origin();
    boolean replaced = now != null && !now.origin().original().equals(origin.original());
    if ((replaced && Playbacks.fromStart(visit))
        || !origin.varyKey().matches(visit.site(), visit.fields())) {
      return null;
    }
    Body body = held.open(origin.url(), blob);
    Choice.Exact choice = new Choice.Exact(wish, playing.version());
    return body == null ? null : new FromHeld(playing.resource(), choice, body);
  }
}
