package io.whittle.cache.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The files of a cache and the lock on them. Closing releases the lock. */
final class CacheDirectory implements AutoCloseable {
  static final int FORMAT_VERSION = 1;
  static final int SHARDS = 1024;
  static final String RECORD_SUFFIX = ".record";
  static final String BODY_SUFFIX = ".body";

  /** A resource's id is its URL's hash, with the low byte telling the URL's resources apart. */
  static final long SLOT_MASK = 0xff;

  private static final Logger log = LoggerFactory.getLogger(CacheDirectory.class);
  private static final String FORMAT_PREFIX = "whittle-cache ";
  private static final HexFormat HEX = HexFormat.of();

  private final Path objects;
  private final Path scratch;
  private final FileChannel lock;
  private final AtomicLong scratchNames = new AtomicLong(new SecureRandom().nextLong());

  private CacheDirectory(Path root, FileChannel lock) {
    this.objects = root.resolve("objects");
    this.scratch = root.resolve("scratch");
    this.lock = lock;
  }

  /** Refuses a directory that is in use, of a later format, or holds someone else's folders. */
  static CacheDirectory open(Path root) throws IOException {
    Files.createDirectories(root);
    FileChannel lock =
        FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (!acquire(lock)) {
        throw new IOException(root + " is in use by another Whittle; give each its own cache.dir");
      }
      CacheDirectory directory = new CacheDirectory(root, lock);
      directory.checkFormat(root);
      createPrivate(directory.objects);
      createPrivate(directory.scratch);
      list(directory.scratch).forEach(CacheDirectory::delete);
      return directory;
    } catch (IOException e) {
      lock.close();
      throw e;
    }
  }

  /**
   * FNV-1a with a final mix. It names record files, so it is part of the format. Two URLs that
   * collide only evict each other, because a record holds its URL.
   */
  static long hash(String url) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < url.length(); i++) {
      hash = (hash ^ url.charAt(i)) * 0x100000001b3L;
    }
    hash = (hash ^ (hash >>> 32)) * 0x9e3779b97f4a7c15L;
    return (hash ^ (hash >>> 29)) & ~SLOT_MASK;
  }

  Path shard(int index) {
    return objects.resolve(HEX.toHexDigits((short) index).substring(1));
  }

  Path record(long id) {
    return shardOf(id).resolve(HEX.toHexDigits(id & ~SLOT_MASK) + RECORD_SUFFIX);
  }

  /** Two versions of a resource that came out byte for byte the same share one file. */
  Path body(long id, Blob blob) {
    return shardOf(id).resolve(HEX.toHexDigits(id) + "-" + blob.digest().hex() + BODY_SUFFIX);
  }

  long usableBytes() {
    return objects.toFile().getUsableSpace();
  }

  /** A new name in the scratch folder, which is emptied at every start. */
  Path scratchFile() {
    return scratch.resolve(HEX.toHexDigits(scratchNames.incrementAndGet()));
  }

  /** Makes the scratch folder again if somebody has cleared the cache by hand. */
  void restoreScratch() {
    try {
      createPrivate(scratch);
    } catch (IOException e) {
      log.debug("Cannot make {}", scratch, e);
    }
  }

  /** Puts the bytes in place with one rename, so that a crash leaves the old or the new. */
  void replace(Path target, byte[] bytes) throws IOException {
    Path draft = scratchFile();
    try {
      Files.write(draft, bytes);
      moveIn(draft, target);
    } finally {
      delete(draft);
    }
  }

  /** Gives a finished file a second name, in one step. */
  void publish(Path file, Path target) throws IOException {
    Path draft = link(file);
    try {
      moveIn(draft, target);
    } finally {
      delete(draft);
    }
  }

  /** A scratch name for the file, which outlives the file's eviction. The caller deletes it. */
  Path link(Path file) throws IOException {
    Path second = scratchFile();
    try {
      return Files.createLink(second, file);
    } catch (NoSuchFileException missing) {
      throw missing;
    } catch (IOException | UnsupportedOperationException noHardLinks) {
      return Files.copy(file, second, StandardCopyOption.COPY_ATTRIBUTES);
    }
  }

  static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    } catch (NoSuchFileException absent) {
      return List.of();
    }
  }

  static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      log.warn("Cannot delete {}: {}", file, e.toString());
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private void moveIn(Path draft, Path target) throws IOException {
    try {
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (NoSuchFileException newShard) {
      createPrivate(objects);
      Files.createDirectories(requireNonNull(target.getParent()));
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private Path shardOf(long id) {
    return shard((int) Long.remainderUnsigned(id >>> 32, SHARDS));
  }

  private void checkFormat(Path root) throws IOException {
    Path format = root.resolve("format");
    if (Files.exists(format) && Files.size(format) > 0) {
      String found = new String(Files.readAllBytes(format), ISO_8859_1).strip();
      if (!found.equals(FORMAT_PREFIX + FORMAT_VERSION)) {
        throw new IOException(
            "%s says \"%s\", and this Whittle reads version %d; upgrade, or set another cache.dir"
                .formatted(format, found, FORMAT_VERSION));
      }
    } else if (!list(objects).isEmpty() || !list(scratch).isEmpty()) {
      throw new IOException(
          root
              + " has an objects or scratch folder but no format file, so it is not a Whittle"
              + " cache; empty it, or set another cache.dir");
    } else {
      Files.writeString(
          format,
          FORMAT_PREFIX + FORMAT_VERSION + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
    }
  }

  private static boolean acquire(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  /** What people have fetched is nobody else's business. */
  private static void createPrivate(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
      if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
      }
    }
  }
}
