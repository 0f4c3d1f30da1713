package io.whittle.placement.planning;

import io.whittle.config.Version;
import io.whittle.placement.demand.Forecast;
import java.util.Arrays;
import java.util.List;

/**
 * What one resource is wanted for at a node, and what serving it costs. The arrays follow the order
 * of the versions.
 *
 * @param versions the original first
 * @param rates requests a second from the node's own clients
 * @param fetchMillis the time to fetch the original
 * @param transcodeMillis by source and then by target; infinite where there is no way
 */
public record ResourceDemand(
    long resource,
    List<Version> versions,
    double[] rates,
    long[] bytes,
    double fetchMillis,
    double[][] transcodeMillis) {

  /** Reports come from other machines, so the planner relies only on what is checked here. */
  public ResourceDemand {
    int count = versions.size();
    boolean valid =
        count > 0
            && count <= Forecast.MOST_VERSIONS
            && versions.get(0).equals(Version.ORIGINAL)
            && rates.length == count
            && bytes.length == count
            && transcodeMillis.length == count
            && isAmount(fetchMillis);
    for (int version = 0; valid && version < count; version++) {
      valid =
          isAmount(rates[version])
              && bytes[version] > 0
              && transcodeMillis[version].length == count
              && isAmount(transcodeMillis[0][version]);
      for (double millis : transcodeMillis[version]) {
        valid &= millis >= 0;
      }
    }
    if (!valid) {
      throw new IllegalArgumentException("the figures for resource " + resource + " are malformed");
    }
  }

  public double totalRate() {
    return Arrays.stream(rates).sum();
  }

  private static boolean isAmount(double value) {
    return value >= 0 && Double.isFinite(value);
  }
}
