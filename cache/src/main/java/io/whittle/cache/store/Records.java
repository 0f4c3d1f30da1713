package io.whittle.cache.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.whittle.cache.http.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The record files, with the hot ones parsed in memory. The disk is the only full index, so the
 * heap does not grow with the headers of a large cache, and a restart can serve at once.
 *
 * <p>Any thread reads; only the store's thread writes. A write changes the file and then the
 * memory, and a load holds the key's lock, so an old record can never overwrite a new one.
 */
final class Records {
  private static final Logger log = LoggerFactory.getLogger(Records.class);

  private final CacheDirectory directory;
  private final Cache<Long, List<Resource>> parsed =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(Runtime.getRuntime().maxMemory() / 6)
          .weigher((Long hash, List<Resource> resources) -> heapBytes(resources))
          .build();

  Records(CacheDirectory directory) {
    this.directory = directory;
  }

  /** The resources that share a record with this id, newest first, if they are in memory. */
  @Nullable List<Resource> ifParsed(long id) {
    return parsed.getIfPresent(id & ~CacheDirectory.SLOT_MASK);
  }

  /** Blocks. */
  List<Resource> get(long id) {
    return parsed.get(id & ~CacheDirectory.SLOT_MASK, hash -> read(directory.record(hash)));
  }

  /** Blocks. */
  Optional<Resource> resource(long id) {
    return get(id).stream().filter(resource -> resource.id() == id).findFirst();
  }

  void put(long id, List<Resource> resources) throws IOException {
    if (resources.isEmpty()) {
      remove(id);
    } else {
      directory.replace(directory.record(id), RecordFormat.write(resources));
      parsed.put(id & ~CacheDirectory.SLOT_MASK, List.copyOf(resources));
    }
  }

  void remove(long id) {
    CacheDirectory.delete(directory.record(id));
    parsed.put(id & ~CacheDirectory.SLOT_MASK, List.of());
  }

  /** Drops what was derived from the records under earlier settings. */
  void forgetParsed() {
    parsed.invalidateAll();
  }

  /**
   * Reads past the memory. A record that cannot be read holds nothing, and is deleted: a purge
   * would find nothing in it, and what was purged must not come back once it can be read again.
   */
  static List<Resource> read(Path file) {
    try {
      return RecordFormat.read(Files.readAllBytes(file));
    } catch (NoSuchFileException notStored) {
      return List.of();
    } catch (IOException e) {
      log.warn("Dropping {}: {}", file, e.getMessage());
      CacheDirectory.delete(file);
      return List.of();
    }
  }

  /** Reads every record. Blocks. */
  static List<String> urlsStartingWith(String prefix, CacheDirectory directory) throws IOException {
    List<String> urls = new ArrayList<>();
    for (int shard = 0; shard < CacheDirectory.SHARDS; shard++) {
      CacheDirectory.list(directory.shard(shard)).stream()
          .filter(file -> file.toString().endsWith(CacheDirectory.RECORD_SUFFIX))
          .flatMap(file -> read(file).stream().limit(1))
          .map(resource -> resource.origin().url())
          .filter(url -> url.startsWith(prefix))
          .forEach(urls::add);
    }
    return urls;
  }

  /** The bytes that a resource's URL and fields take in its record. */
  static int headBytes(Resource.Origin origin) {
    Fields fields = origin.head().fields();
    int bytes = origin.url().length();
    for (int i = 0; i < fields.size(); i++) {
      bytes += fields.name(i).length() + fields.value(i).length() + 2 * Integer.BYTES;
    }
    return bytes;
  }

  /** The resources of a record, unless they are those of another URL with the same hash. */
  static List<Resource> ofUrl(String url, List<Resource> found) {
    return found.isEmpty() || found.get(0).origin().url().equals(url) ? found : List.of();
  }

  private static int heapBytes(List<Resource> resources) {
    return 128 + resources.stream().mapToInt(Resource::heapBytes).sum();
  }
}
