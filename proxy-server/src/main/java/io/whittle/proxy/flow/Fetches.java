package io.whittle.proxy.flow;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.netty.channel.EventLoop;
import io.whittle.cache.http.Conditions;
import io.whittle.cache.http.Directives.Flag;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.VaryKey;
import io.whittle.cache.store.Resource;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Upstream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The fetches under way, by URL: for requests to share, and for a purge to call off. */
final class Fetches {
  private final Parts parts;
  private final Upstream upstream;
  private final ConcurrentMap<String, List<Fetch>> byUrl = new ConcurrentHashMap<>();

  /** URLs whose last response could not be shared, so that nobody waits for the next. */
  private final Cache<String, Boolean> unshared;

  Fetches(Parts parts, Upstream upstream) {
    this.parts = parts;
    this.upstream = upstream;
    this.unshared =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(4 * 1024 * 1024)
            .weigher((String url, Boolean mark) -> url.length() + 128)
            .build();
  }

  /** Whether the URL's last response was not storable. */
  boolean unstorable(String url) {
    return unshared.getIfPresent(url) != null;
  }

  /** A fetch whose body has begun and that this request could share. */
  Optional<Fetch> arriving(Visit visit) {
    return of(visit.request().url().text()).stream()
        .filter(fetch -> fetch.serves(visit))
        .findFirst();
  }

  /** Has the request wait for a fetch: one that is under way if it can, or else its own. */
  Waiters.Waiter join(
      Visit visit, Request request, @Nullable Resource stale, Consumer<Wake> woken) {
    String url = request.url().text();
    boolean shares =
        !visit.alone()
            && !unstorable(url)
            && !visit.directives().has(Flag.NO_CACHE)
            && visit.directives().maxAge() != 0
            && (stale == null || !stale.head().alwaysValidated());
    boolean asksForAll =
        (stale != null && stale.head().hasValidator()) || !Conditions.validates(request.fields());
    Fetch own = new Fetch(parts, this, request, stale, visit.loop(), asksForAll);
    Fetch fetch = enter(own, other -> shares && other.mayServe(visit));
    Waiters.Waiter waiter = fetch.await(visit, woken, fetch == own);
    if (fetch == own) {
      if (shares && changedSinceLookUp(visit)) {
        own.withdraw();
      } else {
        own.start(upstream);
      }
    }
    return waiter;
  }

  /**
   * Fetches or revalidates with no client waiting, unless that is under way already. Call it on the
   * loop.
   *
   * @return the resource once it is stored, or empty
   */
  CompletableFuture<Optional<Resource>> inBackground(
      Request like, @Nullable Resource stale, EventLoop loop) {
    Fields fields = like.fields().without("Cache-Control", "Pragma");
    Request request =
        like.asGet()
            .with(
                stale == null
                    ? Conditions.unconditional(fields)
                    : Conditions.validating(fields, stale.head()));
    VaryKey varies = stale == null ? VaryKey.NONE : stale.origin().varyKey();
    Fetch own = new Fetch(parts, this, request, stale, loop, true);
    Fetch fetch = enter(own, other -> other.asksLike(request, varies));
    if (fetch == own) {
      own.start(upstream);
    }
    return fetch.stored();
  }

  /** Completes once the URL's bodies that have wholly arrived are committed or given up. */
  CompletableFuture<Void> committed(String url) {
    return CompletableFuture.allOf(
        of(url).stream()
            .filter(Fetch::arrived)
            .map(Fetch::stored)
            .toArray(CompletableFuture<?>[]::new));
  }

  /** A fetch leaves only after its commit, so a commit that the look-up missed shows here. */
  boolean changedSinceLookUp(Visit visit) {
    List<Resource> now = parts.store().findNow(visit.request().url().text());
    return now != null && !now.equals(visit.seen());
  }

  /** What is being fetched may be from before the change, and so is not stored either. */
  CompletableFuture<Integer> purge(String url) {
    of(url).forEach(Fetch::doom);
    return parts.store().purge(url);
  }

  CompletableFuture<Integer> purgePrefix(String prefix) {
    byUrl.keySet().stream()
        .filter(url -> url.startsWith(prefix))
        .forEach(url -> of(url).forEach(Fetch::doom));
    return parts.store().purgePrefix(prefix);
  }

  /** Keeps the fetches that began before this one from replacing what it has stored. */
  void supersede(Fetch newer, VaryKey key) {
    List<Fetch> oldestFirst = of(newer.url());
    oldestFirst.subList(0, Math.max(0, oldestFirst.indexOf(newer))).stream()
        .filter(older -> older.isOf(key))
        .forEach(Fetch::doom);
  }

  void noteStorable(String url, boolean storable) {
    if (storable) {
      unshared.invalidate(url);
    } else if (!unstorable(url)) {
      unshared.put(url, true);
    }
  }

  void leave(String url, Fetch fetch) {
    byUrl.computeIfPresent(
        url,
        (same, fetches) -> {
          List<Fetch> rest = new ArrayList<>(fetches);
          rest.remove(fetch);
          return rest.isEmpty() ? null : rest;
        });
  }

  private List<Fetch> of(String url) {
    return byUrl.getOrDefault(url, List.of());
  }

  /** A fetch under way that passes the test, or else the new one, now entered. */
  private Fetch enter(Fetch own, Predicate<Fetch> willDo) {
    Fetch[] chosen = {own};
    byUrl.merge(
        own.url(),
        List.of(own),
        (fetches, one) -> {
          chosen[0] = fetches.stream().filter(willDo).findFirst().orElse(own);
          if (chosen[0] != own) {
            return fetches;
          }
          List<Fetch> more = new ArrayList<>(fetches);
          more.add(own);
          return more;
        });
    return chosen[0];
  }
}
