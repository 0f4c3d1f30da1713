package io.whittle.cache.policy;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The entries that are remembered though absent, in the order in which they were last heard of. */
final class History {
  private @Nullable Entry oldest;
  private @Nullable Entry newest;
  private int size;

  /** Makes the entry the newest, whether or not it was here. */
  void add(Entry entry) {
    remove(entry);
    entry.older = newest;
    if (newest == null) {
      oldest = entry;
    } else {
      newest.newer = entry;
    }
    newest = entry;
    size++;
  }

  /** Does nothing if the entry is not here. */
  void remove(Entry entry) {
    Entry older = entry.older;
    Entry newer = entry.newer;
    if (older == null && oldest != entry) {
      return;
    }
    if (older == null) {
      oldest = newer;
    } else {
      older.newer = newer;
    }
    if (newer == null) {
      newest = older;
    } else {
      newer.older = older;
    }
    entry.older = null;
    entry.newer = null;
    size--;
  }

  Entry oldest() {
    return requireNonNull(oldest);
  }

  int size() {
    return size;
  }
}
