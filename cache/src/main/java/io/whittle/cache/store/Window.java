package io.whittle.cache.store;

import io.netty.buffer.ByteBuf;
import java.util.ArrayDeque;
import java.util.List;

/** The newest bytes of a fill, in memory. It owns its chunks, and is guarded by the fill's lock. */
final class Window {
  private final ArrayDeque<ByteBuf> chunks = new ArrayDeque<>();
  private long start;
  private long end;

  /** The offset in the body of the first byte held. */
  long start() {
    return start;
  }

  /** How much of the body has arrived. */
  long end() {
    return end;
  }

  int chunkCount() {
    return chunks.size();
  }

  void add(ByteBuf chunk) {
    chunks.add(chunk);
    end += chunk.readableBytes();
  }

  /** Frees the chunks that lie wholly before this offset. */
  void dropBefore(long offset) {
    while (!chunks.isEmpty() && start + chunks.element().readableBytes() <= offset) {
      ByteBuf chunk = chunks.remove();
      start += chunk.readableBytes();
      chunk.release();
    }
  }

  /** From this offset to the end of its chunk or {@code limit}, for the caller to release. */
  ByteBuf slice(long offset, long limit) {
    long at = start;
    for (ByteBuf chunk : chunks) {
      long next = at + chunk.readableBytes();
      if (offset < next) {
        int length = (int) (Math.min(next, limit) - offset);
        return chunk.retainedSlice(chunk.readerIndex() + (int) (offset - at), length);
      }
      at = next;
    }
    throw new IllegalArgumentException("byte " + offset + " has not arrived");
  }

  /** Every chunk, for the caller to release. */
  List<ByteBuf> retainAll() {
    return chunks.stream().map(ByteBuf::retainedDuplicate).toList();
  }
}
