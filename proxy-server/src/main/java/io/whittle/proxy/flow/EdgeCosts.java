package io.whittle.proxy.flow;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.Rendition;
import io.whittle.config.Version;
import io.whittle.transcoder.TranscodingGraph;

/**
 * What each edge of the transcoding graph costs on this machine: the transcoder's guess from the
 * source's size, scaled by how far the measured jobs on that edge were from their guesses.
 */
final class EdgeCosts implements Choice.Costs {
  private static final double WEIGHT_OF_NEWEST = 0.1;

  private final Cache<Edge, Double> scales = Caffeine.newBuilder().maximumSize(4096).build();

  private record Edge(String source, Version target) {}

  @Override
  public double millis(String sourceKey, StoredVersion source, Version target) {
    Double scale = scales.getIfPresent(new Edge(sourceKey, target));
    if (scale == null) {
      // An edge that was never taken is judged like the one from the original.
      scale = scales.getIfPresent(new Edge(Version.ORIGINAL.key(), target));
    }
    return guess(sourceKey, source, target) * (scale == null ? 1 : scale);
  }

  void measured(String sourceKey, StoredVersion source, Version target, double millis) {
    scales
        .asMap()
        .merge(
            new Edge(sourceKey, target),
            millis / guess(sourceKey, source, target),
            (mean, newest) -> mean + WEIGHT_OF_NEWEST * (newest - mean));
  }

  private static double guess(String sourceKey, StoredVersion source, Version target) {
    Rendition made = sourceKey.equals(Version.ORIGINAL.key()) ? null : source.rendition();
    return TranscodingGraph.estimateMillis(made, source.blob().length(), target);
  }
}
