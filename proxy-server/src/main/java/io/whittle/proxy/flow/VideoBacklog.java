package io.whittle.proxy.flow;

import io.whittle.cache.http.Head;
import io.whittle.cache.http.Url;
import io.whittle.config.Reason;
import io.whittle.config.Version;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Bounds the video and sound that wait to be adapted with nobody watching. */
final class VideoBacklog {
  private static final int MOST_JOBS = 32;

  /** Past this many jobs, a file has to be asked for a second time to get a place. */
  private static final int MOST_JOBS_FOR_NEWCOMERS = 8;

  private static final Duration SHORTEST_USEFUL_LIFE = Duration.ofSeconds(30);

  /** A signed link is made for one viewer, and the next gets another URL. */
  private static final Pattern SIGNED =
      Pattern.compile(
          "(?i)[?&](x-(amz|goog)-signature|sig|signature|token|expires?|hdnts|__token__)=");

  private record Key(long resource, Version target) {}

  private final InstantSource clock;
  private final Function<Order, CompletableFuture<?>> prepare;
  private final Set<Key> jobs = ConcurrentHashMap.newKeySet();

  VideoBacklog(InstantSource clock, Function<Order, CompletableFuture<?>> prepare) {
    this.clock = clock;
    this.prepare = prepare;
  }

  /** Whether a file that is being fetched is likely to be asked for again. */
  boolean welcomes(Url url, Head head) {
    return jobs.size() < MOST_JOBS_FOR_NEWCOMERS
        && !SIGNED.matcher(url.target()).find()
        && (head.hasValidator()
            || head.freshMillis(clock.millis()) >= SHORTEST_USEFUL_LIFE.toMillis());
  }

  /** Queues the order if there is room, and tells what to say to the client meanwhile. */
  Reason add(Order order) {
    Key key = new Key(order.resource().id(), order.target());
    if (jobs.size() >= MOST_JOBS && !jobs.contains(key)) {
      return Reason.OVERLOADED;
    }
    if (jobs.add(key)) {
      prepare.apply(order).whenComplete((made, failure) -> jobs.remove(key));
    }
    return Reason.PREPARING;
  }
}
