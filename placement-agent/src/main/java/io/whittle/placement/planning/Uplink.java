package io.whittle.placement.planning;

import org.jspecify.annotations.Nullable;

/**
 * The link from a node to whatever is above it, as measured.
 *
 * @param parent the name of the node above, or null when that is not a node of the fleet
 */
public record Uplink(@Nullable String parent, double latencyMillis, double millisPerMegabyte) {
  public static final Uplink UNMEASURED = new Uplink(null, 0, 0);

  double millis(double bytes) {
    return latencyMillis + millisPerMegabyte * bytes / 1e6;
  }
}
