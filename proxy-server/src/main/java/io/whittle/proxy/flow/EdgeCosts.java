package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNullElse;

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

  /**
   * The scale over all edges to a target. An edge starts from it, so that it neither looks cheap
   * for never having been taken, nor is shunned for good after one slow job.
   */
  private final Cache<Version, Double> usualScales =
      Caffeine.newBuilder().maximumSize(4096).build();

  private record Edge(String source, Version target) {}

  @Override
  public double millis(String sourceKey, StoredVersion source, Version target) {
    return guess(sourceKey, source, target) * scale(new Edge(sourceKey, target), 1);
  }

  synchronized void measured(
      String sourceKey, StoredVersion source, Version target, double millis) {
    Edge edge = new Edge(sourceKey, target);
    double newest = millis / guess(sourceKey, source, target);
    scales.put(edge, blend(scale(edge, newest), newest));
    usualScales.asMap().merge(target, newest, EdgeCosts::blend);
  }

  private double scale(Edge edge, double otherwise) {
    Double own = scales.getIfPresent(edge);
    return own != null
        ? own
        : requireNonNullElse(usualScales.getIfPresent(edge.target()), otherwise);
  }

  private static double blend(double mean, double newest) {
    return mean + WEIGHT_OF_NEWEST * (newest - mean);
  }

  private static double guess(String sourceKey, StoredVersion source, Version target) {
    Rendition made = sourceKey.equals(Version.ORIGINAL.key()) ? null : source.rendition();
    return TranscodingGraph.estimateMillis(made, source.blob().length(), target);
  }
}
