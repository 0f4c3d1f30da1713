package io.whittle.cache.policy;

import io.whittle.config.Version;

/** The running sums of one version key. Entries share it, in place of a string each. */
final class VersionAccount {
  final String key;
  final boolean original;

  /** How many entries share it, stored or not. */
  int knownEntries;

  private long fullEntries;
  private long fullBytes;
  private long metadataEntries;
  private long metadataBytes;
  private double measuredFullBytes;
  private double measuredMetadataBytes;
  private double measuredTranscodeMillis;
  private double measuredEncodeMillis;

  VersionAccount(String key) {
    this.key = key;
    this.original = key.equals(Version.ORIGINAL.key());
  }

  /** Counts a stored entry in, with a sign of 1, or out, with -1. */
  void count(Entry entry, int sign) {
    if (entry.holding == Holding.FULL) {
      fullEntries += sign;
      fullBytes += sign * entry.bytes();
    } else {
      metadataEntries += sign;
      metadataBytes += sign * entry.bytes();
    }
  }

  void measure(Costs costs) {
    if (costs.metadataBytes() > 0) {
      measuredFullBytes += (double) costs.fullBytes();
      measuredMetadataBytes += (double) costs.metadataBytes();
      measuredTranscodeMillis += costs.transcodeMillis();
      measuredEncodeMillis += costs.encodeMillis();
    }
  }

  VersionTotals totals() {
    return new VersionTotals(
        key,
        fullEntries,
        fullBytes,
        metadataEntries,
        metadataBytes,
        measuredMetadataBytes / measuredFullBytes,
        measuredEncodeMillis / measuredTranscodeMillis);
  }
}
