package io.whittle.cache.store;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Ticker;
import io.whittle.cache.http.Head;
import io.whittle.cache.policy.Ledger;
import io.whittle.cache.policy.PolicyChoice;
import io.whittle.cache.policy.Totals;
import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Resources and their versions on disk under a byte budget. Only {@link #open} and {@link #close}
 * block; futures complete on the store's own threads, which callbacks must not hold up.
 *
 * <p>A change is given the snapshot that it was decided on, and does nothing when the resource has
 * since been dropped or has another body. So a late transcode can never attach to a new body.
 */
public final class Store implements AutoCloseable {
  private static final int MOST_WAITING_COMMITS = 2048;
  private static final int URLS_PER_PURGE = 128;

  private static final Executor AFTER_A_LAGGARDS_GRACE =
      CompletableFuture.delayedExecutor(5, TimeUnit.SECONDS, Runnable::run);

  /** How much may be kept, and what decides. */
  public record Budget(long diskBytes, long memoryBytes, PolicyChoice policy) {}

  /** What policies need to know that the store cannot see. Called on the store's thread. */
  public interface Readings {
    /** Whether the transcoding graph has an edge between these version keys. */
    boolean canDerive(String source, Rendition made, String target);

    /** The share of the CPU in use, from 0 to 1. */
    double cpuUse();
  }

  private final CacheDirectory directory;
  private final DiskThreads io = new DiskThreads();
  private final Records records;
  private final Bodies bodies;
  private final StoreThread thread;
  private final Recovery recovery;
  private final WriteFailures writeFailures;

  private Store(CacheDirectory directory, Budget budget, Readings readings) {
    this.directory = directory;
    this.records = new Records(directory);
    this.bodies = new Bodies(directory, io, budget.memoryBytes(), Ticker.systemTicker());
    this.thread = new StoreThread(new Catalog(directory, records, bodies, budget, readings));
    this.recovery = new Recovery(directory, thread);
    this.writeFailures = new WriteFailures(directory, thread, recovery);
  }

  /** Serves at once. The budget covers what was on disk before only after {@link #takeStock}. */
  public static Store open(Path dir, Budget budget, Readings readings) throws IOException {
    return new Store(CacheDirectory.open(dir), budget, readings);
  }

  /** Counts the directory in the background, unless that has begun, and completes at its end. */
  public CompletableFuture<Void> takeStock() {
    recovery.start();
    return recovery.done();
  }

  /** The URL's resources, newest first, or null when only the disk can tell. */
  public @Nullable List<Resource> findNow(String url) {
    List<Resource> found = records.ifParsed(CacheDirectory.hash(url));
    return found == null ? null : Records.ofUrl(url, found);
  }

  public CompletableFuture<List<Resource>> find(String url) {
    return io.call(() -> Records.ofUrl(url, records.get(CacheDirectory.hash(url))));
  }

  public CompletableFuture<Optional<Resource>> find(long id) {
    return io.call(() -> records.resource(id));
  }

  /** A version's bytes if they are open already. */
  public @Nullable Body openNow(Resource resource, StoredVersion version, boolean sendsFiles) {
    return bodies.ifOpen(resource.id(), version.blob(), Bodies.Place.of(sendsFiles));
  }

  /** Fails if the file cannot be read. A missing or damaged one is out of the record by then. */
  public CompletableFuture<Body> openBody(Resource resource, String key, boolean sendsFiles) {
    return read(
        resource, key, blob -> bodies.open(resource.id(), blob, Bodies.Place.of(sendsFiles)));
  }

  /**
   * Like {@link #openBody}, for a body that will be held for long: only a small one takes memory.
   */
  public CompletableFuture<Body> openToHold(Resource resource, String key) {
    Blob blob = requireNonNull(resource.full(key)).blob();
    Body open = bodies.ifOpen(resource.id(), blob, Bodies.Place.FILE);
    return open != null
        ? CompletableFuture.completedFuture(open)
        : read(resource, key, same -> bodies.open(resource.id(), blob, Bodies.Place.FILE));
  }

  /** Like {@link #openBody}, under a path that stays until the body is released. */
  public CompletableFuture<Body> borrow(Resource resource, String key) {
    thread.note(ledger -> ledger.useAsSource(resource.id(), key));
    return read(resource, key, blob -> bodies.borrow(resource.id(), blob));
  }

  /** Takes over a body from the origin. See {@link Fill}. */
  public Fill fill(BodyReader source, long promisedBytes, long finishAloneBytes) {
    return fill(source, promisedBytes, finishAloneBytes, AFTER_A_LAGGARDS_GRACE);
  }

  Fill fill(BodyReader source, long promisedBytes, long finishAloneBytes, Executor afterGrace) {
    Spool spool = new Spool(directory, bodies);
    return new Fill(source, promisedBytes, finishAloneBytes, spool, io, afterGrace);
  }

  /** A name for a new file beside the cache, to be adopted or deleted by the caller. */
  public Path scratchFile() {
    return directory.scratchFile();
  }

  /** Turns a finished scratch file into a body, which deletes the file when it is released. */
  public CompletableFuture<Body> adopt(Path scratchFile) {
    return io.call(() -> bodies.adopt(scratchFile));
  }

  /**
   * Stores a fetched body, which stays the caller's. It is the original, or a version that a parent
   * sent.
   *
   * @param requests the version keys that clients have asked for during the fetch
   */
  public CompletableFuture<Resource> commit(
      Resource.Origin origin, String key, StoredVersion version, Body body, List<String> requests) {
    return withBody(body, catalog -> catalog.commit(origin, key, version, body, requests));
  }

  /** Offers the policy a version that was made of this resource. The body stays the caller's. */
  public CompletableFuture<Resource> add(
      Resource resource, String key, StoredVersion version, Body body) {
    return withBody(
        body,
        catalog -> {
          Resource now = catalog.current(resource).orElse(null);
          return now == null || !now.hasRoomFor(key)
              ? resource
              : catalog.add(now, key, version, body);
        });
  }

  /** Replaces the freshness record, and with it refreshes every version. */
  public CompletableFuture<Resource> refresh(Resource resource, Head head) {
    return change(resource, now -> now.with(head));
  }

  /** Remembers why a version cannot be made of this body. */
  public CompletableFuture<Resource> decline(Resource resource, String key, Reason reason) {
    return change(resource, now -> now.hasRoomFor(key) ? now.declining(key, reason) : now);
  }

  /** Drops one resource with its versions. */
  public CompletableFuture<Boolean> remove(Resource resource) {
    return ifCurrent(resource, Catalog::remove);
  }

  /** Drops one version. */
  public CompletableFuture<Boolean> remove(Resource resource, String key) {
    return ifCurrent(resource, (catalog, now) -> catalog.remove(now, key));
  }

  /** Drops all resources of a URL, and tells how many there were. */
  public CompletableFuture<Integer> purge(String url) {
    return purge(List.of(url));
  }

  /** Drops the resources of every URL that starts with the prefix. Reads all records. */
  public CompletableFuture<Integer> purgePrefix(String prefix) {
    return thread
        .submit(earlierCommitsDone -> true)
        .thenCompose(done -> io.call(() -> Records.urlsStartingWith(prefix, directory)))
        .thenCompose(this::purge);
  }

  /** Tells the policy of a client's request for a version, whether or not it is held. */
  public void requested(long id, String key) {
    thread.note(ledger -> ledger.request(id, key));
  }

  /** Keeps a version from eviction, now or once it is stored, or lets it go again. */
  public CompletableFuture<Totals> setPinned(long id, String key, boolean pinned) {
    return onLedger(ledger -> ledger.setPinned(id, key, pinned));
  }

  /** Applies other sizes or another policy, and keeps all content that still fits. */
  public CompletableFuture<Totals> setBudget(Budget changed) {
    bodies.resize(changed.memoryBytes());
    records.forgetParsed();
    return onLedger(
        ledger -> {
          ledger.switchTo(changed.policy());
          ledger.resize(changed.diskBytes());
        });
  }

  /** See {@link WriteFailures}. */
  public void writeFailed(Throwable cause) {
    writeFailures.note(cause);
  }

  /** The accounts, once every change asked for so far has been made. */
  public CompletableFuture<Totals> totals() {
    return thread.submit(catalog -> catalog.ledger().totals());
  }

  /** Has the listener told, on the store's thread, the size of each body that is evicted. */
  public void onEviction(LongConsumer listener) {
    thread.submit(
        catalog -> {
          catalog.onEviction(listener);
          return true;
        });
  }

  public long memoryBytes() {
    return bodies.memoryBytes();
  }

  @Override
  public void close() throws IOException {
    thread.close();
    bodies.close();
    io.close();
    directory.close();
  }

  /** In batches, so that commits get their turn in between and are not refused. */
  private CompletableFuture<Integer> purge(List<String> urls) {
    CompletableFuture<Integer> count = CompletableFuture.completedFuture(0);
    for (int first = 0; first < urls.size(); first += URLS_PER_PURGE) {
      List<String> batch = urls.subList(first, Math.min(urls.size(), first + URLS_PER_PURGE));
      count = count.thenCompose(sum -> thread.submit(catalog -> sum + catalog.purge(batch)));
    }
    return count;
  }

  private interface Opener {
    Body open(Blob blob) throws IOException;
  }

  private CompletableFuture<Body> read(Resource resource, String key, Opener opener) {
    Blob blob = requireNonNull(resource.full(key)).blob();
    return bodies
        .inTurn(blob, () -> io.call(() -> opener.open(blob)))
        .exceptionallyCompose(
            failure ->
                ifCurrent(
                        resource, (catalog, now) -> catalog.dropUnreadable(now, key, blob, failure))
                    .thenCompose(dropped -> CompletableFuture.failedFuture(failure)));
  }

  private CompletableFuture<Resource> withBody(Body body, StoreThread.Task<Resource> task) {
    if (thread.backlog() > MOST_WAITING_COMMITS) {
      return CompletableFuture.failedFuture(new IOException("the disk cannot keep up"));
    }
    body.retain();
    return thread.submit(task).whenComplete((resource, failure) -> body.release());
  }

  private CompletableFuture<Resource> change(Resource resource, UnaryOperator<Resource> change) {
    return thread.submit(
        catalog -> {
          Optional<Resource> changed = catalog.current(resource).map(change);
          changed.ifPresent(catalog::writeOrDrop);
          return changed.orElseGet(() -> change.apply(resource));
        });
  }

  private CompletableFuture<Boolean> ifCurrent(
      Resource resource, BiConsumer<Catalog, Resource> action) {
    return thread.submit(
        catalog -> {
          Optional<Resource> now = catalog.current(resource);
          now.ifPresent(found -> action.accept(catalog, found));
          return now.isPresent();
        });
  }

  private CompletableFuture<Totals> onLedger(Consumer<Ledger> action) {
    return thread.submit(
        catalog -> {
          action.accept(catalog.ledger());
          return catalog.ledger().totals();
        });
  }
}
