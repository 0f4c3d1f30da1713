package io.whittle.cache.store;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.VaryKey;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A URL under one Vary key, with one freshness record and the versions made from one body. An
 * instance is a snapshot and never changes.
 */
public final class Resource {
  /** Bounds what clients that make up their own limits can do to one record. */
  private static final int MOST_VERSIONS = 128;

  private static final int RESOURCE_HEAP_BYTES = 700;
  private static final int FIELD_HEAP_BYTES = 220;
  private static final int VERSION_HEAP_BYTES = 900;

  /**
   * What one fetch brought.
   *
   * @param original names the origin's body, whether or not its bytes are still held
   * @param credentials whether the request carried Authorization or a cookie
   */
  public record Origin(
      String url,
      VaryKey varyKey,
      Head head,
      MediaKind kind,
      Blob original,
      double fetchMillis,
      boolean credentials) {
    public Origin with(Head newer) {
      return new Origin(url, varyKey, newer, kind, original, fetchMillis, credentials);
    }
  }

  private final long id;
  private final Origin origin;
  private final Map<String, StoredVersion> versions;
  private final Map<String, Reason> declined;
  private final Map<Object, Fields> prepared = new ConcurrentHashMap<>(2);

  Resource(
      long id, Origin origin, Map<String, StoredVersion> versions, Map<String, Reason> declined) {
    this.id = id;
    this.origin = origin;
    this.versions = Map.copyOf(versions);
    this.declined = Map.copyOf(declined);
  }

  /** A resource that the store does not hold, for a response that is adapted and not kept. */
  public static Resource unstored(Origin origin) {
    return new Resource(0, origin, Map.of(), Map.of());
  }

  /** Whether this is, or was, in the store. */
  public boolean stored() {
    return id != 0;
  }

  /** A snapshot with another head. The store is not changed. */
  public Resource with(Head head) {
    return with(origin.with(head));
  }

  /** The same for a URL and Vary key across restarts and changes of body, barring collisions. */
  public long id() {
    return id;
  }

  public Origin origin() {
    return origin;
  }

  public Head head() {
    return origin.head();
  }

  /** By version key. */
  public Map<String, StoredVersion> versions() {
    return versions;
  }

  /** The lasting reasons why versions cannot be made of this body, by version key. */
  public Map<String, Reason> declined() {
    return declined;
  }

  /** The version with this key if its bytes are held. */
  public @Nullable StoredVersion full(String key) {
    StoredVersion version = versions.get(key);
    return version != null && version.full() ? version : null;
  }

  /** Remembers a version's response fields for as long as this snapshot is current. */
  public Fields prepared(Object key, Supplier<Fields> prepare) {
    Fields fields = prepared.get(key);
    return fields != null ? fields : prepared.computeIfAbsent(key, absent -> prepare.get());
  }

  /** An estimate of what this snapshot keeps on the heap, with its prepared fields. */
  public int heapBytes() {
    return RESOURCE_HEAP_BYTES
        + FIELD_HEAP_BYTES * head().fields().size()
        + VERSION_HEAP_BYTES * versions.size()
        + Records.headBytes(origin) * (1 + versions.size());
  }

  /** Whether the record can take this version, or a reason for it. */
  boolean hasRoomFor(String key) {
    return versions.containsKey(key) || versions.size() + declined.size() < MOST_VERSIONS;
  }

  /** A new set of the bodies that are on disk for this resource. */
  Set<Blob> heldBlobs() {
    return versions.values().stream()
        .filter(StoredVersion::full)
        .map(StoredVersion::blob)
        .collect(Collectors.toCollection(HashSet::new));
  }

  Resource with(Origin newer) {
    return new Resource(id, newer, versions, declined);
  }

  /** With a version added or replaced, or for null removed. */
  Resource with(String key, @Nullable StoredVersion version) {
    Map<String, StoredVersion> changed = new HashMap<>(versions);
    changed.compute(key, (same, old) -> version);
    return new Resource(id, origin, changed, declined);
  }

  Resource declining(String key, Reason reason) {
    Map<String, Reason> changed = new HashMap<>(declined);
    changed.put(key, reason);
    return new Resource(id, origin, versions, changed);
  }
}
