package io.whittle.cache.policy;

import org.jspecify.annotations.Nullable;

/**
 * One version of one resource, stored or only remembered. There may be millions, so the links of
 * every structure that holds entries live here and not in nodes of their own.
 */
final class Entry extends EntryHead {
  static final int UNRANKED = -1;

  long fullBytes;
  long metadataBytes;
  float fetchMillis;
  float transcodeMillis;
  float encodeMillis;

  /** F in acc, r in amtrac. */
  int references;

  /** The ledger's count of uses when this was last used. It breaks ties, oldest first. */
  long lastUse;

  double priority;

  /** See {@link Benefit}. */
  double logRate = Double.NEGATIVE_INFINITY;

  /** Whether it has been offered before, and so has costs. */
  boolean measured;

  /** Whether a stored sibling can be its source; kept up by {@link Amtrac}. */
  boolean sourceStored;

  boolean maybeSource;
  boolean pinned;
  int readers;

  int firstSlot = UNRANKED;
  int secondSlot = UNRANKED;

  @Nullable Entry older;
  @Nullable Entry newer;

  Entry(long resource, VersionAccount version) {
    super(resource, version);
  }

  void setCosts(Costs costs) {
    fullBytes = costs.fullBytes();
    metadataBytes = costs.metadataBytes();
    fetchMillis = (float) costs.fetchMillis();
    transcodeMillis = (float) costs.transcodeMillis();
    encodeMillis = (float) costs.encodeMillis();
    maybeSource = costs.maybeSource();
    measured = true;
  }

  long bytes() {
    return bytesAs(holding);
  }

  long bytesAs(Holding held) {
    return switch (held) {
      case ABSENT -> 0;
      case METADATA -> metadataBytes;
      case FULL -> fullBytes;
    };
  }

  /** The full size as a divisor: an empty body counts as one byte. */
  double size() {
    return (double) Math.max(1, fullBytes);
  }

  boolean isStored() {
    return holding != Holding.ABSENT;
  }

  boolean isSource() {
    return holding == Holding.FULL && maybeSource;
  }

  boolean isProtected() {
    return pinned || readers > 0;
  }

  /** The time to make this version from a sibling, or infinity if that cannot be done. */
  double millisFrom(Entry source, Surroundings surroundings) {
    if (!source.isSource() || version.original) {
      return Double.POSITIVE_INFINITY;
    }
    return source.version.original
        ? transcodeMillis
        : surroundings.transcodeMillis(resource, source.version.key, version.key, transcodeMillis);
  }
}
