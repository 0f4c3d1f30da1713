package io.whittle.simulator.workload;

import io.whittle.config.Version;

/**
 * One request for one version of a resource.
 *
 * @param version the key of the version
 * @param fetchMillis what fetching the resource would cost
 * @param transcodeMillis what making the version would cost; 0 for an original
 */
public record Access(
    long resource,
    String version,
    long bytes,
    long originalBytes,
    double fetchMillis,
    double transcodeMillis) {

  public static Access toOriginal(long resource, long bytes, double fetchMillis) {
    return new Access(resource, Version.ORIGINAL.key(), bytes, bytes, fetchMillis, 0);
  }

  public boolean wantsOriginal() {
    return version.equals(Version.ORIGINAL.key());
  }
}
