package io.whittle.cache.policy;

/** How much of a version the cache holds. */
public enum Holding {
  ABSENT,
  /** Only the result of its analysis, from which the last encode can make it again. */
  METADATA,
  FULL
}
