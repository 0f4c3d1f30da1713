package io.whittle.cache.store;

import io.whittle.cache.policy.Costs;
import io.whittle.cache.policy.Holding;
import io.whittle.cache.policy.Ledger;
import io.whittle.cache.policy.Surroundings;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.function.LongConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every change to what is stored, made on the store's one thread so that the records, the body
 * files and the ledger agree.
 *
 * <p>A body is in place before the record that names it, and deleted after the record that no
 * longer does. So a crash leaves at worst a file that nothing names, which the next start removes.
 */
final class Catalog {
  private static final Logger log = LoggerFactory.getLogger(Catalog.class);

  /** Bounds what Vary: User-Agent and the like can do to one record. */
  private static final int MOST_RESOURCES_OF_A_URL = 32;

  private static final int BLOCK_BYTES = 4096;
  private static final int VERSION_RECORD_BYTES = 256;

  private final CacheDirectory directory;
  private final Records records;
  private final Bodies bodies;
  private final Ledger ledger;
  private final ArrayDeque<Eviction> evictions = new ArrayDeque<>();

  private LongConsumer evictionListener = bytes -> {};

  private record Eviction(long resource, String version, Holding now) {}

  Catalog(
      CacheDirectory directory,
      Records records,
      Bodies bodies,
      Store.Budget budget,
      Store.Readings readings) {
    this.directory = directory;
    this.records = records;
    this.bodies = bodies;
    this.ledger = new Ledger(budget.policy(), budget.diskBytes(), new Holder(readings));
  }

  /** Call {@link #applyEvictions} after any use that can evict. */
  Ledger ledger() {
    return ledger;
  }

  void onEviction(LongConsumer listener) {
    evictionListener = listener;
  }

  /** Stores a fetched body. The versions of the resource stay if the body is the same as before. */
  Resource commit(
      Resource.Origin origin, String key, StoredVersion version, Body body, List<String> requests)
      throws IOException {
    long hash = CacheDirectory.hash(origin.url());
    records.get(hash).stream()
        .filter(colliding -> !colliding.origin().url().equals(origin.url()))
        .forEach(this::remove);
    List<Resource> others = records.get(hash);
    Optional<Resource> earlier =
        others.stream().filter(old -> old.origin().varyKey().equals(origin.varyKey())).findFirst();
    long id = earlier.map(Resource::id).orElseGet(() -> freeId(hash, origin, others));
    if (earlier.isEmpty() && others.size() >= MOST_RESOURCES_OF_A_URL) {
      remove(others.get(others.size() - 1));
    }
    Optional<Resource> same = earlier.filter(old -> sameRepresentation(old.origin(), origin));
    if (same.isEmpty()) {
      earlier.ifPresent(this::remove);
    }
    Resource resource =
        same.map(old -> old.with(origin))
            .orElseGet(() -> new Resource(id, origin, Map.of(), Map.of()));
    requests.forEach(wanted -> ledger.request(id, wanted));
    return add(resource, key, version, body);
  }

  /** Stores a version, and returns the resource as the policy left it. */
  Resource add(Resource resource, String key, StoredVersion version, Body body) throws IOException {
    directory.publish(body.path(), directory.body(resource.id(), version.blob()));
    bodies.forget(resource.id(), version.blob());
    Resource grown = resource.with(key, version);
    write(grown);
    Holding holding = ledger.offer(grown.id(), key, costs(grown, version));
    if (holding != Holding.FULL) {
      evictions.add(new Eviction(grown.id(), key, holding));
    }
    applyEvictions();
    return current(grown).orElse(new Resource(grown.id(), grown.origin(), Map.of(), Map.of()));
  }

  /** What is stored now, unless the resource is gone or has another body than this snapshot. */
  Optional<Resource> current(Resource snapshot) {
    return records
        .resource(snapshot.id())
        .filter(now -> now.origin().url().equals(snapshot.origin().url()))
        .filter(now -> sameRepresentation(now.origin(), snapshot.origin()));
  }

  /** Enters a resource that was found on disk into the ledger. */
  void restore(Resource resource) {
    resource
        .versions()
        .forEach(
            (key, version) -> {
              if (ledger.holding(resource.id(), key) == Holding.ABSENT) {
                Holding found = version.full() ? Holding.FULL : Holding.METADATA;
                Holding kept = ledger.restore(resource.id(), key, costs(resource, version), found);
                if (kept != found) {
                  evictions.add(new Eviction(resource.id(), key, kept));
                }
              }
            });
  }

  void remove(Resource resource) {
    ledger.remove(resource.id());
    writeOrDrop(new Resource(resource.id(), resource.origin(), Map.of(), Map.of()));
  }

  void remove(Resource resource, String key) {
    ledger.remove(resource.id(), key);
    writeOrDrop(resource.with(key, null));
  }

  /** Drops all resources of these URLs, and tells how many there were. */
  int purge(List<String> urls) {
    int count = 0;
    for (String url : urls) {
      List<Resource> resources = Records.ofUrl(url, records.get(CacheDirectory.hash(url)));
      resources.forEach(this::remove);
      count += resources.size();
    }
    return count;
  }

  /**
   * Drops a version that could not be opened, unless it had been evicted or is not to blame. The
   * JDK reports a lack of descriptors or of space as a plain FileSystemException.
   */
  void dropUnreadable(Resource resource, String key, Blob blob, Throwable cause) {
    StoredVersion version = resource.full(key);
    Throwable reason = cause instanceof CompletionException ? cause.getCause() : cause;
    boolean toBlame =
        reason instanceof IOException && !reason.getClass().equals(FileSystemException.class);
    if (toBlame && version != null && version.blob().equals(blob)) {
      log.warn("Dropping a stored file: {}", cause.toString());
      remove(resource, key);
    }
  }

  void applyEvictions() {
    for (Eviction next; (next = evictions.poll()) != null; ) {
      Resource resource = records.resource(next.resource()).orElse(null);
      StoredVersion version = resource == null ? null : resource.versions().get(next.version());
      if (resource != null && version != null) {
        boolean demoted = next.now() == Holding.METADATA;
        writeOrDrop(resource.with(next.version(), demoted ? version.demoted() : null));
      }
    }
  }

  void writeOrDrop(Resource resource) {
    try {
      write(resource);
    } catch (IOException e) {
      log.warn("Dropped {} from the cache: {}", directory.record(resource.id()), e.toString());
    }
  }

  /**
   * Replaces a resource in its record; one with no versions left goes. When the record cannot be
   * written it would be out of date, so it is deleted with all that it names.
   */
  private void write(Resource resource) throws IOException {
    List<Resource> before = records.get(resource.id());
    List<Resource> after = new ArrayList<>(before);
    after.removeIf(old -> old.id() == resource.id());
    if (!resource.versions().isEmpty()) {
      after.add(0, resource);
      after.sort(
          Comparator.comparingLong((Resource one) -> one.head().responseMillis()).reversed());
    }
    try {
      records.put(resource.id(), after);
      deleteBodies(before, after);
    } catch (IOException e) {
      records.remove(resource.id());
      before.forEach(old -> ledger.remove(old.id()));
      deleteBodies(before, List.of());
      deleteBodies(after, List.of());
      throw e;
    }
  }

  private void deleteBodies(List<Resource> before, List<Resource> after) {
    for (Resource old : before) {
      Set<Blob> gone = old.heldBlobs();
      after.stream()
          .filter(now -> now.id() == old.id())
          .forEach(now -> gone.removeAll(now.heldBlobs()));
      for (Blob blob : gone) {
        CacheDirectory.delete(directory.body(old.id(), blob));
        bodies.forget(old.id(), blob);
      }
    }
  }

  private static boolean sameRepresentation(Resource.Origin a, Resource.Origin b) {
    return a.original().equals(b.original())
        && a.kind() == b.kind()
        && a.head().status() == b.head().status();
  }

  private static long freeId(long hash, Resource.Origin origin, List<Resource> others) {
    for (int slot = origin.varyKey().hashCode(); ; slot++) {
      long id = hash | (slot & CacheDirectory.SLOT_MASK);
      if (others.stream().noneMatch(other -> other.id() == id)) {
        return id;
      }
    }
  }

  /** A version is charged whole disk blocks, and the record that it keeps alive. */
  private static Costs costs(Resource resource, StoredVersion version) {
    String analysis = version.analysis();
    int record = VERSION_RECORD_BYTES + Records.headBytes(resource.origin());
    int metadata = analysis == null ? 0 : record + analysis.length();
    long blocks = (version.blob().length() + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES;
    return new Costs(
        blocks + Math.max(record, metadata),
        metadata,
        resource.origin().fetchMillis(),
        version.transcodeMillis(),
        version.encodeMillis());
  }

  private final class Holder implements Surroundings {
    private final Store.Readings readings;

    Holder(Store.Readings readings) {
      this.readings = readings;
    }

    @Override
    public void evicted(long resource, String version, Holding now) {
      evictions.add(new Eviction(resource, version, now));
      records
          .resource(resource)
          .map(found -> found.full(version))
          .ifPresent(lost -> evictionListener.accept(lost.blob().length()));
    }

    @Override
    public double transcodeMillis(long id, String source, String target, double measuredMillis) {
      StoredVersion stored = records.resource(id).map(found -> found.full(source)).orElse(null);
      return stored != null && readings.canDerive(source, stored.rendition(), target)
          ? measuredMillis
          : Double.POSITIVE_INFINITY;
    }

    @Override
    public double cpuUse() {
      return readings.cpuUse();
    }

    @Override
    public long bytesBeingRead() {
      return bodies.bytesBeingRead();
    }
  }
}
