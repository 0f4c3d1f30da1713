package io.whittle.proxy.message;

import io.netty.buffer.ByteBuf;
import io.whittle.cache.store.BodyReader;
import java.nio.channels.FileChannel;

/** A message body. Whoever is handed one either sends it or calls {@link #release}. */
public sealed interface Payload {
  /** No bytes, and a length of zero. */
  Payload NONE = new Absent(0);

  /** The number of bytes, or -1 when only the end of the body will tell. */
  long length();

  void release();

  /** No bytes. An answer to HEAD still states the length that GET would have. */
  record Absent(long length) implements Payload {
    @Override
    public void release() {}
  }

  /** A small body in memory. */
  record Bytes(ByteBuf buffer) implements Payload {
    @Override
    public long length() {
      return buffer.readableBytes();
    }

    @Override
    public void release() {
      buffer.release();
    }
  }

  /**
   * Part of an open file, only for an exchange that {@link Exchange#sendsFiles sends files}. The
   * channel is shared: it is never closed or repositioned, and {@code done} runs exactly once.
   */
  record Region(FileChannel file, long offset, long length, Runnable done) implements Payload {
    @Override
    public void release() {
      done.run();
    }
  }

  /** A body of any size, pulled as the other side takes it. */
  record Streamed(BodyReader reader, long length) implements Payload {
    @Override
    public void release() {
      reader.close();
    }
  }
}
