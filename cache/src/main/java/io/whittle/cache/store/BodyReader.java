package io.whittle.cache.store;

import io.netty.buffer.ByteBuf;

/**
 * A body that is pulled one chunk at a time, so that it moves only as fast as its consumer.
 *
 * <p>Whoever holds a reader closes it, also after its end or failure. Closing before the end gives
 * the rest up. Both methods may be called on any thread.
 */
public interface BodyReader extends AutoCloseable {
  /**
   * Asks for the next chunk. Exactly one method of the sink is called, once, on any thread and
   * perhaps before this call returns. Only one read may be outstanding. After {@link #close} an
   * outstanding read may still be answered, or never.
   */
  void read(Sink sink);

  @Override
  void close();

  /** Receives the answer to one read. */
  interface Sink {
    /** The sink releases the chunk, which is never empty. */
    void chunk(ByteBuf chunk);

    /** The body ended cleanly, at its promised length if it had one. */
    void end();

    /** The body was cut off, and must not be made to look complete. */
    void fail(Throwable cause);
  }
}
