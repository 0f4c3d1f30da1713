package io.whittle.cache.store;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/** Reads a stretch of an open file on the I/O threads, and runs {@code done} when it is closed. */
final class FileReader implements BodyReader {
  private static final int CHUNK_BYTES = 128 * 1024;

  private final FileChannel file;
  private final long end;
  private final Executor io;
  private final Runnable done;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile long position;

  FileReader(FileChannel file, long start, long end, Executor io, Runnable done) {
    this.file = file;
    this.position = start;
    this.end = end;
    this.io = io;
    this.done = done;
  }

  /** How many bytes one read takes from a stretch of this length. */
  static int chunkLength(long left) {
    return (int) Math.min(CHUNK_BYTES, left);
  }

  /** Hands the sink exactly these bytes, or the failure to read them. Blocks. */
  static void send(FileChannel file, long offset, int length, Sink sink) {
    ByteBuf chunk = Unpooled.EMPTY_BUFFER;
    try {
      chunk = ByteBufAllocator.DEFAULT.directBuffer(length);
      fill(chunk, file, offset, length);
    } catch (IOException | OutOfMemoryError e) {
      chunk.release();
      sink.fail(e);
      return;
    }
    sink.chunk(chunk);
  }

  static void fill(ByteBuf target, FileChannel file, long offset, int length) throws IOException {
    for (int got = 0; got < length; ) {
      int count = target.writeBytes(file, offset + got, length - got);
      if (count < 0) {
        throw new EOFException("the stored file is shorter than it was");
      }
      got += count;
    }
  }

  @Override
  public void read(Sink sink) {
    long offset = position;
    if (offset == end) {
      sink.end();
      return;
    }
    int length = chunkLength(end - offset);
    position = offset + length;
    io.execute(() -> send(file, offset, length, sink));
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      done.run();
    }
  }
}
