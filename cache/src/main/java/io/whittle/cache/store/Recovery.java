package io.whittle.cache.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Takes stock of one shard after a start: what its records name is kept, and the rest removed. */
final class Recovery {
  private final CacheDirectory directory;
  private final Catalog catalog;

  Recovery(CacheDirectory directory, Catalog catalog) {
    this.directory = directory;
    this.catalog = catalog;
  }

  /** Runs on the store's thread, so that no commit is half done. */
  void recover(int shard) throws IOException {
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
