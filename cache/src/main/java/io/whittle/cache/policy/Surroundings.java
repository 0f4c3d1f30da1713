package io.whittle.cache.policy;

/**
 * What a {@link Ledger} asks of, and tells to, whoever holds the bytes. These methods are called in
 * the middle of a ledger's operation and must not call that ledger.
 */
public interface Surroundings {
  /** A version lost its place, and is now held as {@code METADATA} or is {@code ABSENT}. */
  void evicted(long resource, String version, Holding now);

  /**
   * The time to make {@code target} from the stored {@code source}, or infinity where the
   * transcoding graph has no such edge. Never asked about the original, which is a source for all.
   *
   * @param measuredMillis what making the target took when it was last offered
   */
  default double transcodeMillis(
      long resource, String source, String target, double measuredMillis) {
    return Double.POSITIVE_INFINITY;
  }

  /** Pc: the share of the available CPU that is in use, from 0 to 1. */
  default double cpuUse() {
    return 0;
  }

  /** The summed size of the entries now being read, from which Ps follows. */
  default long bytesBeingRead() {
    return 0;
  }
}
