package io.whittle.proxy.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.EventLoop;
import io.whittle.cache.store.BodyReader;
import io.whittle.proxy.message.Payload;
import java.io.EOFException;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Turns the chunks that a connection pushes into a body that is pulled. It holds a bounded queue,
 * and tells the connection when to stop reading. It releases whatever is queued when it is closed.
 *
 * <p>Only {@link #read} and {@link #close} may be called off the loop.
 */
public final class InboundBody implements BodyReader {
  private static final int HIGH_WATER = 128 * 1024;

  /** Charged for each chunk, so that a flood of tiny ones also fills the queue. */
  private static final int CHUNK_OVERHEAD = 256;

  private final EventLoop loop;
  private final long length;
  private final Source source;
  private final Queue<ByteBuf> chunks = new ArrayDeque<>(4);
  private long queued;
  private long received;
  private @Nullable Sink waiting;
  private @Nullable Throwable failure;
  private boolean over;
  private boolean asked;
  private boolean paused;
  private boolean delivering;

  /** The connection's side. It hears nothing more once the body has ended or failed. */
  public interface Source {
    /** The consumer has read for the first time. */
    default void wanted() {}

    void paused(boolean paused);

    /** The consumer gave up the rest. */
    void unwanted();
  }

  /** The length is the promised one, or -1. */
  public InboundBody(EventLoop loop, long length, Source source) {
    this.loop = loop;
    this.length = length;
    this.source = source;
  }

  public Payload.Streamed payload() {
    return new Payload.Streamed(this, length);
  }

  public long received() {
    return received;
  }

  /** Whether the consumer is waiting for bytes that have not come. */
  public boolean starved() {
    return waiting != null;
  }

  /** Takes over the chunk. */
  public void add(ByteBuf chunk) {
    received += chunk.readableBytes();
    if (over || !chunk.isReadable()) {
      chunk.release();
      return;
    }
    chunks.add(chunk);
    queued += chunk.readableBytes() + CHUNK_OVERHEAD;
    deliver();
  }

  public void end() {
    if (length >= 0 && received != length) {
      fail(new EOFException("the body has " + received + " of its " + length + " bytes"));
      return;
    }
    over = true;
    deliver();
  }

  /** The consumer gets what came before the failure, and then the failure. */
  public void fail(Throwable cause) {
    if (!over) {
      over = true;
      failure = cause;
      deliver();
    }
  }

  /** Drops what is unread, and fails any later read. */
  public void discard() {
    if (!over || !chunks.isEmpty()) {
      over = true;
      failure = new EOFException("the rest of the body was given up");
      chunks.forEach(ByteBuf::release);
      chunks.clear();
      deliver();
    }
  }

  @Override
  public void read(Sink sink) {
    if (!loop.inEventLoop()) {
      Loops.execute(loop, () -> read(sink), () -> sink.fail(new ClosedChannelException()));
      return;
    }
    waiting = sink;
    if (!asked && !over) {
      asked = true;
      source.wanted();
    }
    deliver();
  }

  @Override
  public void close() {
    if (!loop.inEventLoop()) {
      Loops.execute(loop, this::close, this::releaseAfterStop);
      return;
    }
    boolean early = !over;
    waiting = null;
    discard();
    if (early) {
      source.unwanted();
    }
  }

  private void releaseAfterStop() {
    loop.terminationFuture().addListener(stopped -> discard());
  }

  /** A sink that reads again from within its callback is served by this loop, not by recursion. */
  private void deliver() {
    if (delivering) {
      return;
    }
    delivering = true;
    try {
      while (waiting != null && (over || !chunks.isEmpty())) {
        Sink sink = waiting;
        waiting = null;
        answer(sink);
      }
    } finally {
      delivering = false;
    }
    boolean full = queued > (paused ? 0 : HIGH_WATER);
    if (full != paused && !over) {
      paused = full;
      source.paused(full);
    }
  }

  private void answer(Sink sink) {
    ByteBuf chunk = chunks.poll();
    if (chunk != null) {
      queued -= chunk.readableBytes() + CHUNK_OVERHEAD;
      sink.chunk(chunk);
    } else if (failure != null) {
      sink.fail(failure);
    } else {
      sink.end();
    }
  }
}
