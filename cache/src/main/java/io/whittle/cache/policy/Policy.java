package io.whittle.cache.policy;

import org.jspecify.annotations.Nullable;

/** Ranks the stored entries that are not protected. The {@link Ledger} does the accounts. */
interface Policy {
  /** The entry has become a candidate for eviction. */
  void add(Entry entry);

  /** The entry is no longer a candidate. */
  void remove(Entry entry);

  /** The next victim, or null if there is no candidate. */
  @Nullable Entry lowest();

  /** The figure by which the entry is ranked now. */
  double priority(Entry entry);

  /** A client asked for this version, which is absent only if the policy keeps a history. */
  default void requested(Entry entry) {}

  /** The entry was just stored, hit or read as a source. */
  default void used(Entry entry) {}

  /** A version of this resource came, went or changed its costs. */
  default void familyChanged(long resource) {}

  /** How to hold an offered version, which is no candidate while this is asked. */
  default Holding admit(Entry entry, long freeBytes) {
    return Holding.FULL;
  }

  /** What is to remain of a victim. */
  default Holding evict(Entry victim) {
    return Holding.ABSENT;
  }

  /** Whether absent versions are remembered. */
  default boolean keepsHistory() {
    return false;
  }

  /** Whether a new entry is ranked before room is made for it, and so may be the victim itself. */
  default boolean newcomersCompete() {
    return false;
  }
}
