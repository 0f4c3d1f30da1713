package io.whittle.placement.demand;

import io.whittle.config.Version;
import java.util.List;

/**
 * The requests that one resource can expect.
 *
 * @param versions the original, and then the most wanted others
 * @param rates requests a second for each of them
 */
public record Forecast<T>(long resource, T subject, List<Version> versions, double[] rates) {
  /** Planning tries every set of a resource's versions, so their number must stay small. */
  public static final int MOST_VERSIONS = 7;
}
