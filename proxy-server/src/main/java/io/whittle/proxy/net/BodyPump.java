package io.whittle.proxy.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.whittle.cache.store.BodyReader;
import io.whittle.proxy.message.Payload;
import java.io.EOFException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Moves a body to a channel as fast as the channel takes it, and closes the reader in the end.
 *
 * <p>It flushes only when it has to wait, so a head and the chunks that are ready leave together.
 * The chunk that completes a stated length is held back until the reader has ended cleanly, so that
 * a body that fails at the last moment still does not look whole.
 */
public final class BodyPump implements BodyReader.Sink {
  /** After this many chunks in a row, the loop's other channels get their turn. */
  private static final int CHUNKS_PER_TURN = 32;

  private final BodyReader reader;
  private final long length;
  private final Channel channel;
  private final Framing framing;
  private final Observer observer;
  private @Nullable ChannelFuture lastWrite;
  private ByteBuf held = Unpooled.EMPTY_BUFFER;
  private long sent;
  private boolean reading;
  private boolean running;
  private boolean done;

  /** Told of progress, and then of one ending unless the pump is cancelled. */
  public interface Observer {
    void progressed(int bytes);

    /** The channel took the whole body, or broke. */
    void written(boolean whole);

    void sourceFailed(Throwable cause);
  }

  public BodyPump(Payload.Streamed body, Channel channel, Framing framing, Observer observer) {
    this.reader = body.reader();
    this.length = body.length();
    this.channel = channel;
    this.framing = framing;
    this.observer = observer;
  }

  /** Whether it is the reader that the pump is waiting for, and not the channel. */
  public boolean awaitsSource() {
    return reading;
  }

  public void cancel() {
    if (!done) {
      done = true;
      held.release();
      reader.close();
    }
  }

  /** Starts the pump. */
  public void run() {
    if (running) {
      return;
    }
    running = true;
    int chunks = 0;
    while (!done && !reading && channelHasRoom()) {
      if (chunks++ == CHUNKS_PER_TURN) {
        resumeLater();
        break;
      }
      reading = true;
      reader.read(this);
    }
    running = false;
    if (!done && !held.isReadable()) {
      channel.flush();
    }
  }

  private boolean channelHasRoom() {
    ChannelFuture write = lastWrite;
    if (write == null || channel.isWritable()) {
      return true;
    }
    channel.flush();
    if (!write.isDone()) {
      write.addListener(drained -> resumeLater());
    } else if (!write.isSuccess() && !done) {
      cancel();
      observer.written(false);
    }
    return write.isSuccess() && !done;
  }

  private void resumeLater() {
    Loops.execute(channel.eventLoop(), this::run, this::cancel);
  }

  @Override
  public void chunk(ByteBuf chunk) {
    if (!channel.eventLoop().inEventLoop()) {
      Loops.execute(channel.eventLoop(), () -> chunk(chunk), chunk::release);
      return;
    }
    reading = false;
    sent += chunk.readableBytes();
    if (done || (length >= 0 && sent > length)) {
      chunk.release();
      fail(new IOException("the body is longer than its stated " + length + " bytes"));
      return;
    }
    if (sent == length) {
      held = chunk;
    } else {
      observer.progressed(chunk.readableBytes());
      lastWrite = framing.write(channel, chunk, false);
    }
    run();
  }

  @Override
  public void end() {
    if (!channel.eventLoop().inEventLoop()) {
      Loops.execute(channel.eventLoop(), this::end, () -> {});
      return;
    }
    reading = false;
    if (done || sent < length) {
      fail(new EOFException("the body has " + sent + " of its " + length + " bytes"));
      return;
    }
    done = true;
    reader.close();
    observer.progressed(held.readableBytes());
    framing.write(channel, held, true).addListener(write -> observer.written(write.isSuccess()));
    channel.flush();
  }

  @Override
  public void fail(Throwable cause) {
    if (!channel.eventLoop().inEventLoop()) {
      Loops.execute(channel.eventLoop(), () -> fail(cause), () -> {});
      return;
    }
    reading = false;
    if (!done) {
      cancel();
      observer.sourceFailed(cause);
    }
  }
}
