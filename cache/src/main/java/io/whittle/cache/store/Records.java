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
  private static final int RESOURCE_HEAP_BYTES = 700;
  private static final int FIELD_HEAP_BYTES = 220;
  private static final int VERSION_HEAP_BYTES = 900;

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

  /** Reads past the memory. A missing or damaged record holds nothing. */
  static List<Resource> read(Path file) {
    // Most misses have no record, and an exception costs more than asking first.
    if (!file.toFile().exists()) {
      return List.of();
    }
    try {
      return RecordFormat.read(Files.readAllBytes(file));
    } catch (NoSuchFileException evictedMeanwhile) {
      return List.of();
    } catch (IOException e) {
      log.warn("Ignoring {}: {}", file, e.getMessage());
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

  private static int heapBytes(List<Resource> resources) {
    int bytes = 128;
    for (Resource resource : resources) {
      int versions = resource.versions().size();
      bytes += RESOURCE_HEAP_BYTES + FIELD_HEAP_BYTES * resource.head().fields().size();
      bytes += versions * VERSION_HEAP_BYTES + (1 + versions) * headBytes(resource.origin());
    }
    return bytes;
  }
}
