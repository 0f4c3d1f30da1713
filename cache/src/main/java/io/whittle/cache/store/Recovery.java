package io.whittle.cache.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes stock of the directory after a start: what records name is kept, and the rest removed. */
final class Recovery {
  private static final Logger log = LoggerFactory.getLogger(Recovery.class);

  private final CacheDirectory directory;
  private final StoreThread thread;
  private final AtomicBoolean started = new AtomicBoolean();
  private final CompletableFuture<Void> done = new CompletableFuture<>();

  Recovery(CacheDirectory directory, StoreThread thread) {
    this.directory = directory;
    this.thread = thread;
  }

  void start() {
    if (started.compareAndSet(false, true)) {
      submit(0);
    }
  }

  CompletableFuture<Void> done() {
    return done;
  }

  /** One shard at a time, so that commits get their turn in between. */
  private void submit(int shard) {
    thread.submit(
        catalog -> {
          try {
            recover(catalog, shard);
          } catch (IOException e) {
            log.warn("Cannot read {}: {}", directory.shard(shard), e.toString());
          }
          if (shard + 1 < CacheDirectory.SHARDS) {
            submit(shard + 1);
            return false;
          }
          return done.complete(null);
        });
  }

  /** Runs on the store's thread, so that no commit is half done. */
  private void recover(Catalog catalog, int shard) throws IOException {
    Set<Path> unnamed = new HashSet<>();
    List<Resource> found = new ArrayList<>();
    for (Path file : CacheDirectory.list(directory.shard(shard))) {
      String name = file.toString();
      if (name.endsWith(CacheDirectory.BODY_SUFFIX)) {
        unnamed.add(file);
      } else if (name.endsWith(CacheDirectory.RECORD_SUFFIX)) {
        List<Resource> resources = Records.read(file);
        if (resources.isEmpty() || !directory.record(resources.get(0).id()).equals(file)) {
          CacheDirectory.delete(file);
        } else {
          found.addAll(resources);
        }
      }
    }
    found.sort(Comparator.comparingLong(resource -> resource.head().responseMillis()));
    for (Resource resource : found) {
      resource.heldBlobs().forEach(blob -> unnamed.remove(directory.body(resource.id(), blob)));
      catalog.restore(resource);
    }
    unnamed.forEach(CacheDirectory::delete);
    catalog.applyEvictions();
  }
}
