package io.whittle.placement.demand;

import io.whittle.config.MediaKind;
import io.whittle.config.Version;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Sliding-window request rates by resource and version, for a bounded number of resources. Only one
 * thread may use it.
 *
 * <p>A forecast blends a resource's own requests with the node's device mix, which is the share of
 * each version among all requests for that kind of media. So a picture that only phones have asked
 * for is expected to be wanted by the other devices too, and less so the longer they stay away.
 *
 * @param <T> what the node needs to know of a resource in order to act on it
 */
public final class Demand<T> {
  /** The device mix weighs as much as this many of a resource's own requests. */
  private static final double MIX_WEIGHT = 8;

  /** Counted with those seen once, so that a handful of repeats is not taken for a rule. */
  private static final int CAUTION = 10;

  /** A version that is less likely than this to be wanted within a window is not forecast. */
  private static final double LEAST_EXPECTED = 0.15;

  private static final int VERSIONS_IN_MIX = 24;

  private static final class Tracked<T> {
    final MediaKind kind;
    final WindowCounts counts = new WindowCounts(Forecast.MOST_VERSIONS);
    T subject;
    double lastHeard;

    Tracked(MediaKind kind, T subject) {
      this.kind = kind;
      this.subject = subject;
    }
  }

  private record Expected(Version version, double requests) {}

  private record Standing(long resource, double score) {}

  private final Map<Long, Tracked<T>> resources = new HashMap<>();
  private final Map<MediaKind, WindowCounts> mixes = new EnumMap<>(MediaKind.class);
  private final int mostResources;
  private final Duration window;
  private final InstantSource clock;
  private final long startMillis;

  public Demand(int mostResources, Duration window, InstantSource clock) {
    this.mostResources = mostResources;
    this.window = window;
    this.clock = clock;
    this.startMillis = clock.millis();
  }

  /** Counts {@code weight} requests. A weight of zero only makes the resource known. */
  public void record(long resource, T subject, MediaKind kind, Version version, double weight) {
    double now = now();
    Tracked<T> tracked = resources.get(resource);
    if (tracked == null || tracked.kind != kind) {
      makeRoom(now);
      tracked = new Tracked<>(kind, subject);
      resources.put(resource, tracked);
    }
    tracked.subject = subject;
    tracked.lastHeard = now;
    if (weight > 0) {
      tracked.counts.add(version, weight, now);
      mixOf(kind).add(version, weight, now);
    }
  }

  public Optional<T> subject(long resource) {
    return Optional.ofNullable(resources.get(resource)).map(tracked -> tracked.subject);
  }

  public void forgetIf(Predicate<T> gone) {
    resources.values().removeIf(tracked -> gone.test(tracked.subject));
  }

  public int size() {
    return resources.size();
  }

  /** A forecast for each resource of which some version is likely to be wanted. */
  public List<Forecast<T>> forecasts() {
    double now = now();
    double trustInOne = requestsAfterOne(now);
    List<Forecast<T>> forecasts = new ArrayList<>();
    resources.forEach(
        (resource, tracked) -> {
          double total = tracked.counts.total(now);
          double coming = Math.round(total) > 1 ? total : total * trustInOne;
          List<Expected> expected =
              coming < LEAST_EXPECTED ? List.of() : expected(tracked, coming, now);
          if (!expected.isEmpty()) {
            forecasts.add(forecast(resource, tracked.subject, expected));
          }
        });
    return forecasts;
  }

  /**
   * How many more requests a resource that was seen once can expect. On most networks it will never
   * be seen again, and on some it is tomorrow's favourite. By Good and Turing's estimate it is
   * twice the number of resources seen twice, over the number seen once.
   */
  private double requestsAfterOne(double now) {
    int once = 0;
    int twice = 0;
    for (Tracked<T> tracked : resources.values()) {
      long total = Math.round(tracked.counts.total(now));
      once += total == 1 ? 1 : 0;
      twice += total == 2 ? 1 : 0;
    }
    return Math.min(1, 2.0 * twice / (once + CAUTION));
  }

  /** Shares {@code coming} requests out among the versions, the most wanted first. */
  private List<Expected> expected(Tracked<T> tracked, double coming, double now) {
    WindowCounts own = tracked.counts;
    WindowCounts mix = mixOf(tracked.kind);
    double total = own.total(now);
    double scale = coming / (total + MIX_WEIGHT);
    double perMixRequest = MIX_WEIGHT / Math.max(total, mix.total(now));
    double[] unmatched = new double[own.size()];
    Arrays.setAll(unmatched, slot -> own.count(slot, now));
    List<Expected> expected = new ArrayList<>();
    for (int slot = 0; slot < mix.size(); slot++) {
      double requests = perMixRequest * mix.count(slot, now);
      int ownSlot = own.slotLike(mix, slot);
      if (ownSlot >= 0) {
        requests += unmatched[ownSlot];
        unmatched[ownSlot] = 0;
      }
      expect(expected, mix.version(slot), scale * requests);
    }
    for (int slot = 0; slot < unmatched.length; slot++) {
      expect(expected, own.version(slot), scale * unmatched[slot]);
    }
    expected.sort((one, other) -> Double.compare(other.requests(), one.requests()));
    return expected;
  }

  private static void expect(List<Expected> expected, Version version, double requests) {
    if (requests >= LEAST_EXPECTED) {
      expected.add(new Expected(version, requests));
    }
  }

  private Forecast<T> forecast(long resource, T subject, List<Expected> expected) {
    double seconds = window.toMillis() / 1000.0;
    List<Version> versions = new ArrayList<>(List.of(Version.ORIGINAL));
    double[] rates = new double[Forecast.MOST_VERSIONS];
    for (Expected each : expected) {
      if (each.version().equals(Version.ORIGINAL)) {
        rates[0] = each.requests() / seconds;
      } else if (versions.size() < rates.length) {
        rates[versions.size()] = each.requests() / seconds;
        versions.add(each.version());
      }
    }
    return new Forecast<>(resource, subject, versions, Arrays.copyOf(rates, versions.size()));
  }

  /**
   * Forgets a tenth at a time, so that the sort is paid for by many additions. Each window of
   * silence counts as one request less, which lets newcomers replace what has gone quiet.
   */
  private void makeRoom(double now) {
    if (resources.size() < mostResources) {
      return;
    }
    List<Standing> standings = new ArrayList<>(resources.size());
    resources.forEach(
        (resource, tracked) ->
            standings.add(new Standing(resource, tracked.counts.total(now) + tracked.lastHeard)));
    standings.sort(Comparator.comparingDouble(Standing::score));
    standings.subList(0, 1 + mostResources / 10).forEach(low -> resources.remove(low.resource()));
  }

  private WindowCounts mixOf(MediaKind kind) {
    return mixes.computeIfAbsent(kind, unused -> new WindowCounts(VERSIONS_IN_MIX));
  }

  private double now() {
    return (double) Math.max(0, clock.millis() - startMillis) / window.toMillis();
  }
}
