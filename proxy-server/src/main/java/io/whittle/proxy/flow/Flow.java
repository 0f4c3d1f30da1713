package io.whittle.proxy.flow;

import io.netty.channel.EventLoop;
import io.whittle.cache.http.Reuse;
import io.whittle.cache.store.Resource;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.message.Exchange;
import io.whittle.proxy.message.Upstream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Identify the device, look up, choose a source, deliver. The listeners admit and record. */
public final class Flow implements Exchange.Handler, AutoCloseable {
  private final Parts parts;
  private final Relay relay;
  private final Fetches fetches;
  private final Hits hits;
  private final Misses misses;
  private final Hints hints;
  private final Continuity continuity;
  private final EdgeCosts costs = new EdgeCosts();
  private final Adaptations adaptations;

  public Flow(Parts parts) {
    this.parts = parts;
    this.hints = new Hints(parts.settings());
    Upstream upstream = new Outbound(parts.upstream(), hints);
    this.fetches = new Fetches(parts, upstream);
    this.continuity = new Continuity(parts);
    this.relay = new Relay(parts, upstream, fetches, continuity);
    Delivery delivery = new Delivery(parts.clock(), relay, continuity);
    this.adaptations = new Adaptations(parts, costs);
    Adapting adapting = new Adapting(parts, adaptations, delivery, continuity);
    this.hits = new Hits(parts, costs, adapting, delivery, continuity);
    this.misses = new Misses(parts, fetches, relay, hits, adapting, delivery);
  }

  @Override
  public void handle(Exchange exchange) {
    Device device = parts.identify().apply(exchange.request());
    Visit visit = new Visit(exchange, device, hints, this::lookUp);
    lookUp(visit);
  }

  /** What is stored of a URL, with a body that a client has received but that is yet to commit. */
  public CompletableFuture<List<Resource>> stored(String url) {
    return fetches.committed(url).thenCompose(done -> parts.store().find(url));
  }

  /** Drops a URL, or all URLs with this prefix, and tells how many resources went. */
  public CompletableFuture<Integer> purge(String url, boolean prefix) {
    return continuity.purge(url, prefix, prefix ? fetches.purgePrefix(url) : fetches.purge(url));
  }

  /** Lets go of the bodies that are held for playbacks. */
  @Override
  public void close() {
    continuity.close();
  }

  /** The same fetches and jobs, for versions that no client has asked for yet. */
  public Preseeding preseeding(Supplier<EventLoop> loops) {
    return new Preseeding(parts, fetches, adaptations, costs, loops);
  }

  private void lookUp(Visit visit) {
    if (!visit.usesCache()) {
      relay.pass(visit, visit.whyPassed());
      return;
    }
    String url = visit.request().url().text();
    List<Resource> known = parts.store().findNow(url);
    if (known != null) {
      answer(visit, known);
    } else {
      visit.after(parts.store().find(url), found -> answer(visit, found));
    }
  }

  private void answer(Visit visit, List<Resource> resources) {
    Resource resource = visit.select(resources);
    if (hits.resumes(visit, resource, Trail.HIT)) {
      return;
    }
    if (resource == null) {
      misses.fetch(visit, null, resources.isEmpty() ? Forward.URI_MISS : Forward.VARY_MISS);
      return;
    }
    Choice choice = hits.choose(visit, resource);
    Reuse reuse = Reuse.of(visit.directives(), resource.head(), parts.clock().millis());
    if (choice instanceof Choice.Miss) {
      misses.fetch(visit, null, Forward.MISS);
    } else if (reuse.needsOrigin()) {
      misses.fetch(visit, resource, reuse == Reuse.STALE ? Forward.STALE : Forward.REQUEST);
    } else {
      if (reuse == Reuse.WHILE_REVALIDATING) {
        visit.onceAnswered(() -> fetches.inBackground(visit.request(), resource, visit.loop()));
      }
      hits.serve(visit, resource, choice, Trail.HIT);
    }
  }
}
