package io.whittle.cache.store;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of one whole body, open for reading and counted by reference. They stay readable when
 * the version is evicted meanwhile. Whoever is handed a body calls {@link #release} once; the last
 * call frees the memory, or closes the file and deletes it if it is a scratch file.
 */
public final class Body {
  private final Blob blob;
  private final Path path;
  private final @Nullable ByteBuf memory;
  private final @Nullable FileChannel file;
  private final Executor io;
  private final @Nullable LongAdder beingRead;
  private final Runnable dispose;
  private final AtomicInteger references = new AtomicInteger(1);

  private Body(
      Blob blob,
      Path path,
      @Nullable ByteBuf memory,
      @Nullable FileChannel file,
      Executor io,
      @Nullable LongAdder beingRead,
      Runnable dispose) {
    this.blob = blob;
    this.beingRead = beingRead;
    this.path = path;
    this.memory = memory;
    this.file = file;
    this.io = io;
    this.dispose = dispose;
  }

  static Body inMemory(Blob blob, Path path, ByteBuf memory, Executor io) {
    return new Body(blob, path, memory, null, io, null, memory::release);
  }

  /** {@code beingRead} includes this body's length for as long as it has more than one holder. */
  static Body inFile(
      Blob blob, Path path, FileChannel file, Executor io, LongAdder beingRead, Runnable dispose) {
    return new Body(blob, path, null, file, io, beingRead, dispose);
  }

  public Blob blob() {
    return blob;
  }

  /** Where the bytes lie. Only a scratch file is sure to stay there while the body is held. */
  public Path path() {
    return path;
  }

  /** The open file, shared by all holders, or null when the bytes are in memory. */
  public @Nullable FileChannel file() {
    return file;
  }

  /** Part of a body that is in memory, for the caller to release. */
  public ByteBuf slice(long offset, long length) {
    return requireNonNull(memory).retainedSlice((int) offset, (int) length);
  }

  /** Reads part of a body that is in a file. The reader takes over the caller's reference. */
  public BodyReader reader(long offset, long length) {
    return new FileReader(requireNonNull(file), offset, offset + length, io, this::release);
  }

  /** One more reference, for a caller that already has one. */
  public Body retain() {
    if (!tryRetain()) {
      throw new IllegalStateException("the body was already released");
    }
    return this;
  }

  boolean tryRetain() {
    int before = references.getAndUpdate(count -> count == 0 ? 0 : count + 1);
    if (before == 1 && beingRead != null) {
      beingRead.add(blob.length());
    }
    return before > 0;
  }

  public void release() {
    int left = references.decrementAndGet();
    if (left == 0) {
      dispose.run();
    } else if (left == 1 && beingRead != null) {
      beingRead.add(-blob.length());
    }
  }
}
