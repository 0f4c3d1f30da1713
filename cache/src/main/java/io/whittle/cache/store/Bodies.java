package io.whittle.cache.store;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import com.github.benmanes.caffeine.cache.Scheduler;
import com.github.benmanes.caffeine.cache.Ticker;
import com.sun.management.UnixOperatingSystemMXBean;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.whittle.cache.http.Digest;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Opens stored bodies, and keeps the hot ones open: small ones in memory, large ones as files.
 *
 * <p>No body is handed out before its digest has been checked. The check is remembered with the
 * file's modification time, and an open file's time is looked at on every use, so a file that
 * changes on disk is never sent as if it were whole. Each tier owns one reference to its bodies.
 */
final class Bodies implements AutoCloseable {
  /** Above this size a body's file stays open too, for when the memory has no room for it. */
  private static final long OPEN_FILE_BYTES = 32 * 1024;

  private static final long LARGEST_IN_MEMORY_BYTES = 4 * 1024 * 1024;
  private static final int ENTRY_OVERHEAD_BYTES = 512;
  private static final long MOST_OPEN_FILES = 16 * 1024;
  private static final Duration LONGEST_IDLE_FILE = Duration.ofMinutes(1);

  private final CacheDirectory directory;
  private final Executor io;
  private final Cache<Key, Body> memory;
  private final Cache<Key, Body> files;
  private final ConcurrentMap<Blob, CompletableFuture<Void>> checking = new ConcurrentHashMap<>();
  private final LongAdder beingRead = new LongAdder();
  private volatile long largestInMemory;

  private record Key(long resource, Blob blob) {}

  /** Where a caller wants a body that is not small and that the memory could take. */
  enum Place {
    MEMORY,
    /** In memory while there is room, and otherwise in its file. */
    EITHER,
    FILE;

    static Place of(boolean sendsFiles) {
      return sendsFiles ? EITHER : MEMORY;
    }
  }

  Bodies(CacheDirectory directory, Executor io, long memoryBytes, Ticker ticker) {
    this.directory = directory;
    this.io = io;
    this.memory =
        tier()
            .maximumWeight(memoryBytes)
            .weigher((Key key, Body body) -> (int) key.blob().length() + ENTRY_OVERHEAD_BYTES)
            .build();
    this.files =
        tier()
            .maximumSize(Math.min(MOST_OPEN_FILES, descriptorLimit() / 2))
            .ticker(ticker)
            .scheduler(Scheduler.systemScheduler())
            .expireAfterAccess(LONGEST_IDLE_FILE)
            .build();
    resize(memoryBytes);
  }

  void resize(long memoryBytes) {
    largestInMemory = Math.min(LARGEST_IN_MEMORY_BYTES, memoryBytes / 8);
    memory.policy().eviction().orElseThrow().setMaximum(memoryBytes);
  }

  long memoryBytes() {
    return memory.policy().eviction().orElseThrow().weightedSize().orElse(0);
  }

  /** The size of the open files that someone besides the tier holds. */
  long bytesBeingRead() {
    return beingRead.sum();
  }

  /** The body if it is open already. Waits for no disk: an open file's inode is in memory. */
  @Nullable Body ifOpen(long resource, Blob blob, Place place) {
    Key key = new Key(resource, blob);
    Body loaded = inMemory(blob, place) ? memory.getIfPresent(key) : null;
    if (loaded != null && loaded.tryRetain()) {
      return loaded;
    }
    Body file = inFile(blob, place) ? files.getIfPresent(key) : null;
    return file != null && unchanged(file) && file.tryRetain() ? file : null;
  }

  /**
   * Lets one caller hash a body while the rest wait, so that they do not take every disk thread.
   */
  CompletableFuture<Body> inTurn(Blob blob, Supplier<CompletableFuture<Body>> open) {
    if (blob.verifiedAt != null) {
      return open.get();
    }
    CompletableFuture<Void> mine = new CompletableFuture<>();
    CompletableFuture<Void> first = checking.putIfAbsent(blob, mine);
    if (first != null) {
      return first.thenCompose(checked -> open.get());
    }
    return open.get()
        .whenComplete(
            (body, failure) -> {
              checking.remove(blob);
              mine.complete(null);
            });
  }

  /** Blocks. Fails if the file is missing or is not the blob. */
  Body open(long resource, Blob blob, Place place) throws IOException {
    Body open = ifOpen(resource, blob, place);
    if (open != null) {
      return open;
    }
    Path path = directory.body(resource, blob);
    Key key = new Key(resource, blob);
    if (!inFile(blob, place)) {
      try (FileChannel file = FileChannel.open(path)) {
        return load(key, path, file);
      }
    }
    FileChannel file = FileChannel.open(path);
    Body body = Body.inFile(blob, path, file, io, beingRead, () -> io.execute(() -> close(file)));
    try {
      verify(path, file, blob);
      files.put(key, body.retain());
      // An eviction since the open found nothing to forget, and its space must not stay taken.
      if (!unchanged(body)) {
        files.invalidate(key);
      }
      return inMemory(blob, place) ? load(key, path, file) : body.retain();
    } finally {
      body.release();
    }
  }

  /** A checked copy of the body under a scratch name, which outlives its eviction. Blocks. */
  Body borrow(long resource, Blob blob) throws IOException {
    Path path = directory.link(directory.body(resource, blob));
    FileChannel file = openScratch(path);
    Body body = scratch(blob, path, file);
    try {
      verify(path, file, blob);
      return body;
    } catch (IOException e) {
      body.release();
      throw e;
    }
  }

  /** Takes over a finished scratch file. Blocks. */
  Body adopt(Path path) throws IOException {
    FileChannel file = openScratch(path);
    try {
      Blob blob = measure(file);
      blob.verifiedAt = Files.getLastModifiedTime(path);
      return scratch(blob, path, file);
    } catch (IOException e) {
      close(file);
      CacheDirectory.delete(path);
      throw e;
    }
  }

  Body scratch(Blob blob, Path path, FileChannel file) {
    return Body.inFile(blob, path, file, io, beingRead, () -> discard(path, file));
  }

  void discard(Path path, FileChannel file) {
    io.execute(
        () -> {
          close(file);
          CacheDirectory.delete(path);
        });
  }

  /** For a file that has been deleted or replaced already. */
  void forget(long resource, Blob blob) {
    memory.invalidate(new Key(resource, blob));
    files.invalidate(new Key(resource, blob));
  }

  @Override
  public void close() {
    memory.invalidateAll();
    files.invalidateAll();
  }

  private boolean inMemory(Blob blob, Place place) {
    return blob.length() <= largestInMemory && (place != Place.FILE || isSmall(blob));
  }

  private boolean inFile(Blob blob, Place place) {
    return blob.length() > largestInMemory || (place != Place.MEMORY && !isSmall(blob));
  }

  private static boolean isSmall(Blob blob) {
    return blob.length() <= OPEN_FILE_BYTES;
  }

  private Body load(Key key, Path path, FileChannel file) throws IOException {
    Blob blob = key.blob();
    int length = (int) blob.length();
    // Unpooled, because one long-lived buffer would pin a pool's whole chunk.
    ByteBuf bytes = UnpooledByteBufAllocator.DEFAULT.directBuffer(length, length);
    try {
      FileReader.fill(bytes, file, 0, length);
      // Hashing a short body costs less than asking the disk whether that is needed.
      if (!isSmall(blob)) {
        verify(path, file, blob);
      } else if (!Digest.of(ByteBufUtil.getBytes(bytes)).equals(blob.digest())) {
        throw new DamagedException(path);
      }
    } catch (IOException e) {
      bytes.release();
      throw e;
    }
    Body loaded = Body.inMemory(blob, path, bytes, io);
    memory.put(key, loaded.retain());
    return loaded;
  }

  private static FileChannel openScratch(Path path) throws IOException {
    try {
      return FileChannel.open(path);
    } catch (IOException e) {
      CacheDirectory.delete(path);
      throw e;
    }
  }

  private static void verify(Path path, FileChannel file, Blob blob) throws IOException {
    FileTime modified = Files.getLastModifiedTime(path);
    boolean known = modified.equals(blob.verifiedAt);
    if (file.size() != blob.length() || (!known && !measure(file).equals(blob))) {
      throw new DamagedException(path);
    }
    blob.verifiedAt = modified;
  }

  private static boolean unchanged(Body body) {
    try {
      return Files.getLastModifiedTime(body.path()).equals(body.blob().verifiedAt);
    } catch (IOException gone) {
      return false;
    }
  }

  private static Blob measure(FileChannel file) throws IOException {
    MessageDigest sha = Digest.start();
    ByteBuffer buffer = ByteBuffer.allocate(FileReader.chunkLength(file.size() + 1));
    long length = 0;
    for (int count; (count = file.read(buffer.clear(), length)) >= 0; length += count) {
      sha.update(buffer.flip());
    }
    return new Blob(length, Digest.finish(sha));
  }

  private static void close(FileChannel file) {
    try {
      file.close();
    } catch (IOException e) {
      LoggerFactory.getLogger(Bodies.class).debug("Cannot close a stored file", e);
    }
  }

  private static Caffeine<Key, Body> tier() {
    return Caffeine.newBuilder()
        .executor(Runnable::run)
        .removalListener(
            (@Nullable Key key, @Nullable Body body, RemovalCause cause) ->
                requireNonNull(body).release());
  }

  private static long descriptorLimit() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
        ? unix.getMaxFileDescriptorCount()
        : 4096;
  }

  /** The file is there, and holds other bytes than it should. */
  private static final class DamagedException extends IOException {
    DamagedException(Path path) {
      super(path + " does not match its digest");
    }
  }
}
