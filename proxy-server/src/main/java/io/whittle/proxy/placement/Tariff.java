package io.whittle.proxy.placement;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.MediaKind;
import io.whittle.config.Version;
import io.whittle.placement.demand.Forecast;
import io.whittle.placement.planning.ResourceDemand;
import io.whittle.placement.solver.Transcode;
import io.whittle.proxy.flow.Preseeding;
import io.whittle.transcoder.TranscodingGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Puts sizes and costs to forecasts. A version that has not been made of a resource is judged by
 * the same version of other resources. Only the agent's thread uses it.
 */
final class Tariff {
  private static final double WEIGHT_OF_NEWEST = 0.05;

  /** The most that a version weighs against its original, since adapting must save 5%. */
  private static final double LARGEST_SHARE = 0.95;

  private static final double UNSEEN_SHARE = 0.3;

  /** What the store charges beyond a version's bytes: its record, and half a disk block. */
  private static final long OVERHEAD_BYTES = 3000;

  private record Typical(StoredVersion latest, double meanBytes) {}

  /** What is worked out for a version once in a round, and not again for each resource. */
  private final class Rung {
    final Version version;
    final String key;
    final @Nullable Typical usual;
    private final Map<Rung, Double> millisTo = new HashMap<>();

    Rung(Version version) {
      this.version = version;
      this.key = version.key();
      this.usual = typical.get(key);
    }

    double millisToMake(Rung target, MediaKind kind, long ownBytes) {
      if (usual == null) {
        return Transcode.CANNOT;
      }
      StoredVersion latest = usual.latest();
      double millis =
          millisTo.computeIfAbsent(
              target,
              to ->
                  TranscodingGraph.canDerive(version, latest.rendition(), to.version)
                      ? preseeding.millis(key, latest, to.version)
                      : Transcode.CANNOT);
      // A picture's cost follows its pixels, which the version fixes; a film's follows its length.
      return kind == MediaKind.PICTURE
          ? millis
          : millis * (ownBytes + 1) / (latest.blob().length() + 1);
    }
  }

  private final Preseeding preseeding;
  private final Map<String, Typical> typical =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumSize(512)
          .<String, Typical>build()
          .asMap();

  Tariff(Preseeding preseeding) {
    this.preseeding = preseeding;
  }

  void learn(Resource resource) {
    resource
        .versions()
        .forEach(
            (key, version) -> {
              double bytes = (double) version.blob().length();
              Typical before = typical.get(key);
              double mean = before == null ? bytes : before.meanBytes();
              typical.put(key, new Typical(version, mean + WEIGHT_OF_NEWEST * (bytes - mean)));
            });
  }

  List<ResourceDemand> price(List<Forecast<Subject>> forecasts) {
    // Forecasts share the device mix's instances, which are far quicker to find than equal ones.
    IdentityHashMap<Version, Rung> rungs = new IdentityHashMap<>();
    Function<Version, Rung> rungOf = version -> rungs.computeIfAbsent(version, Rung::new);
    return forecasts.stream().map(forecast -> price(forecast, rungOf)).toList();
  }

  private ResourceDemand price(Forecast<Subject> forecast, Function<Version, Rung> rungOf) {
    Subject subject = forecast.subject();
    Rung[] rungs = new Rung[forecast.rates().length];
    double[] rates = new double[rungs.length];
    List<Version> versions = new ArrayList<>(rungs.length);
    for (int index = 0; index < rates.length; index++) {
      Rung rung = rungOf.apply(forecast.versions().get(index));
      if (index == 0 || (subject.adaptable() && !subject.declined().contains(rung.key))) {
        rungs[versions.size()] = rung;
        rates[versions.size()] = forecast.rates()[index];
        versions.add(rung.version);
      } else {
        // Whoever wants a version that cannot be made is sent the original.
        rates[0] += forecast.rates()[index];
      }
    }
    int count = versions.size();
    long[] bytes = new long[count];
    double[][] millis = new double[count][];
    for (int from = 0; from < count; from++) {
      long size = from == 0 ? subject.original().length() : bytesOf(subject, rungs[from]);
      bytes[from] = size + OVERHEAD_BYTES;
      millis[from] = new double[count];
      for (int to = 0; to < count; to++) {
        millis[from][to] = from == to ? 0 : millisOf(subject, rungs[from], size, rungs[to]);
      }
    }
    return new ResourceDemand(
        forecast.resource(),
        versions,
        Arrays.copyOf(rates, count),
        bytes,
        subject.fetchMillis(),
        millis);
  }

  private long bytesOf(Subject subject, Rung rung) {
    Subject.Known known = subject.known(rung.key);
    if (known != null) {
      return known.bytes();
    }
    double original = (double) subject.original().length();
    if (rung.usual == null) {
      return (long) (UNSEEN_SHARE * original);
    }
    // A sibling tells more than the original does, whose size is mostly its resolution.
    double scale = 1;
    boolean bySibling = false;
    for (Subject.Known sibling : subject.versions()) {
      Typical like = bySibling ? null : typical.get(sibling.key());
      if (like != null) {
        scale = sibling.bytes() / Math.max(1, like.meanBytes());
        bySibling = !sibling.key().equals(Version.ORIGINAL.key());
      }
    }
    return (long) Math.min(LARGEST_SHARE * original, scale * rung.usual.meanBytes());
  }

  private double millisOf(Subject subject, Rung from, long fromBytes, Rung to) {
    return from.version instanceof Version.Original
        ? preseeding.millis(from.key, StoredVersion.original(subject.original()), to.version)
        : from.millisToMake(to, subject.kind(), fromBytes);
  }
}
