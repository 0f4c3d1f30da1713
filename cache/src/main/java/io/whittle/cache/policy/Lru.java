package io.whittle.cache.policy;

/** The least recently used goes first. */
final class Lru extends PriorityPolicy {
  @Override
  public void used(Entry entry) {
    setPriority(entry, (double) entry.lastUse);
  }
}
