package io.whittle.proxy.flow;

import io.netty.channel.EventLoop;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.Version;
import io.whittle.proxy.message.Request;
import io.whittle.transcoder.Job;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Making and fetching versions that no client is waiting for. Any thread may call it. */
public final class Preseeding {
  private final Parts parts;
  private final Fetches fetches;
  private final Adaptations adaptations;
  private final EdgeCosts costs;
  private final Supplier<EventLoop> loops;

  Preseeding(
      Parts parts,
      Fetches fetches,
      Adaptations adaptations,
      EdgeCosts costs,
      Supplier<EventLoop> loops) {
    this.parts = parts;
    this.fetches = fetches;
    this.adaptations = adaptations;
    this.costs = costs;
    this.loops = loops;
  }

  /** False when the origin or a limit rules out every version. */
  public boolean isAdaptable(Resource resource) {
    Resource.Origin origin = resource.origin();
    return Wish.forbidden(origin.head()) == null
        && origin.original().length() <= Wish.mostBytes(origin.kind(), parts.settings().get());
  }

  /** What making a version from this source is expected to cost, going by earlier jobs. */
  public double millis(String sourceKey, StoredVersion source, Version target) {
    return costs.millis(sourceKey, source, target);
  }

  /** Whether the version is missing, and a source for it is held. */
  public boolean canMake(Resource resource, Version target) {
    return isAdaptable(resource) && choose(resource, target) instanceof Choice.Make;
  }

  /** Makes it from the cheapest source with spare CPU, and tells whether that worked. */
  public CompletableFuture<Boolean> make(Resource resource, Version target) {
    return choose(resource, target) instanceof Choice.Make make
        ? adaptations.prepare(new Order(resource, target, make.source(), null), Job.Urgency.PRESEED)
        : CompletableFuture.completedFuture(false);
  }

  /** False when the URL's last response was not. */
  public boolean mayBeStorable(String url) {
    return !fetches.unstorable(url);
  }

  /** Fetches and stores the original, or the version if a parent hands that over. */
  public CompletableFuture<Optional<Resource>> fetch(Request request, Version version) {
    Request asking =
        parts.settings().get().parent() == null
            ? request
            : request.with(request.fields().with(Handover.FIELD, version.key()));
    EventLoop loop = loops.get();
    return CompletableFuture.supplyAsync(() -> fetches.inBackground(asking, null, loop), loop)
        .thenCompose(stored -> stored);
  }

  private Choice choose(Resource resource, Version target) {
    return Choice.of(resource, new Wish(target, target.key(), null), costs);
  }
}
