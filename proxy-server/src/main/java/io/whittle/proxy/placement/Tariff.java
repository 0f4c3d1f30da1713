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
import java.util.List;
import java.util.Map;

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

  private record Edge(String from, String to) {}

  private final Preseeding preseeding;
  private final Map<String, Typical> typical =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumSize(512)
          .<String, Typical>build()
          .asMap();

  /** Both hold for one round. */
  private final Map<Version, String> keys = new HashMap<>();

  private final Map<Edge, Double> derivations = new HashMap<>();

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
    keys.clear();
    derivations.clear();
    return forecasts.stream().map(this::price).toList();
  }

  private ResourceDemand price(Forecast<Subject> forecast) {
    Subject subject = forecast.subject();
    List<Version> versions = new ArrayList<>(List.of(Version.ORIGINAL));
    double[] rates = new double[forecast.rates().length];
    for (int index = 0; index < rates.length; index++) {
      Version version = forecast.versions().get(index);
      if (index > 0 && subject.adaptable() && !subject.declined().contains(keyOf(version))) {
        rates[versions.size()] = forecast.rates()[index];
        versions.add(version);
      } else {
        // Whoever wants a version that cannot be made is sent the original.
        rates[0] += forecast.rates()[index];
      }
    }
    int count = versions.size();
    long[] bytes = new long[count];
    double[][] millis = new double[count][count];
    for (int from = 0; from < count; from++) {
      long size = from == 0 ? subject.original().length() : bytesOf(subject, versions.get(from));
      bytes[from] = size + OVERHEAD_BYTES;
      for (int to = 0; to < count; to++) {
        millis[from][to] =
            from == to ? 0 : millisOf(subject, versions.get(from), size, versions.get(to));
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

  private long bytesOf(Subject subject, Version version) {
    Subject.Known known = subject.known(keyOf(version));
    if (known != null) {
      return known.bytes();
    }
    double original = (double) subject.original().length();
    Typical usual = typical.get(keyOf(version));
    if (usual == null) {
      return (long) (UNSEEN_SHARE * original);
    }
    // A sibling tells more than the original does, whose size is mostly its resolution.
    double scale = 1;
    boolean bySibling = false;
    for (Subject.Known sibling : subject.versions()) {
      Typical like = typical.get(sibling.key());
      if (like != null && !bySibling) {
        scale = sibling.bytes() / Math.max(1, like.meanBytes());
        bySibling = !sibling.key().equals(Version.ORIGINAL.key());
      }
    }
    return (long) Math.min(LARGEST_SHARE * original, scale * usual.meanBytes());
  }

  private double millisOf(Subject subject, Version from, long fromBytes, Version to) {
    if (from instanceof Version.Original) {
      return preseeding.millis(from.key(), StoredVersion.original(subject.original()), to);
    }
    Typical source = typical.get(keyOf(from));
    if (source == null) {
      return Transcode.CANNOT;
    }
    StoredVersion latest = source.latest();
    double millis =
        derivations.computeIfAbsent(
            new Edge(keyOf(from), keyOf(to)),
            edge ->
                TranscodingGraph.canDerive(from, latest.rendition(), to)
                    ? preseeding.millis(edge.from(), latest, to)
                    : Transcode.CANNOT);
    // A picture's cost follows its pixels, which the version fixes; a film's follows its length.
    return subject.kind() == MediaKind.PICTURE
        ? millis
        : millis * (fromBytes + 1) / (latest.blob().length() + 1);
  }

  private String keyOf(Version version) {
    return keys.computeIfAbsent(version, Version::key);
  }
}
