package io.whittle.cache.policy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A chained hash table of entries. Only the resource is hashed, so siblings share a bucket and are
 * found without an object for each resource.
 */
final class EntryTable {
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private @Nullable Entry[] buckets = new Entry[64];
  private int size;

  @Nullable Entry find(long resource, @Nullable VersionAccount version) {
    Entry entry = buckets[bucketOf(resource)];
    while (entry != null && (entry.resource != resource || entry.version != version)) {
      entry = entry.nextInBucket;
    }
    return entry;
  }

  /** Replaces the content of {@code family} with the known versions of a resource. */
  List<Entry> family(long resource, List<Entry> family) {
    family.clear();
    for (Entry entry = buckets[bucketOf(resource)]; entry != null; entry = entry.nextInBucket) {
      if (entry.resource == resource) {
        family.add(entry);
      }
    }
    return family;
  }

  void add(Entry entry) {
    if (++size > buckets.length / 2) {
      List<Entry> entries = all();
      buckets = new Entry[buckets.length * 2];
      entries.forEach(this::link);
    }
    link(entry);
  }

  void remove(Entry entry) {
    int bucket = bucketOf(entry.resource);
    Entry before = requireNonNull(buckets[bucket]);
    if (before == entry) {
      buckets[bucket] = entry.nextInBucket;
    } else {
      while (before.nextInBucket != entry) {
        before = requireNonNull(before.nextInBucket);
      }
      before.nextInBucket = entry.nextInBucket;
    }
    entry.nextInBucket = null;
    size--;
  }

  List<Entry> all() {
    List<Entry> entries = new ArrayList<>(size);
    for (Entry first : buckets) {
      for (Entry entry = first; entry != null; entry = entry.nextInBucket) {
        entries.add(entry);
      }
    }
    return entries;
  }

  int size() {
    return size;
  }

  private void link(Entry entry) {
    int bucket = bucketOf(entry.resource);
    entry.nextInBucket = buckets[bucket];
    buckets[bucket] = entry;
  }

  private int bucketOf(long resource) {
    return (int) ((resource * GOLDEN_RATIO) >>> Long.numberOfLeadingZeros(buckets.length - 1L));
  }
}
