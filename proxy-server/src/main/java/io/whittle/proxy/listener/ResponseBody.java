package io.whittle.proxy.listener;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.DefaultFileRegion;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.net.BodyPump;
import io.whittle.proxy.net.Framing;
import io.whittle.proxy.net.IdleWatch;
import org.jspecify.annotations.Nullable;

/** Sends a payload after a head that is written but not flushed, and then ends the exchange. */
final class ResponseBody implements BodyPump.Observer {
  private final Channel channel;
  private final Framing framing;
  private final IdleWatch watch;
  private final ClientExchange exchange;
  private @Nullable BodyPump pump;
  private long bytesSent;

  ResponseBody(Channel channel, Framing framing, IdleWatch watch, ClientExchange exchange) {
    this.channel = channel;
    this.framing = framing;
    this.watch = watch;
    this.exchange = exchange;
  }

  /** Takes over the payload. */
  void send(Payload payload) {
    long length = payload.length();
    if (payload instanceof Payload.Bytes bytes) {
      sendLast(framing.write(channel, bytes.buffer(), true), length);
    } else if (payload instanceof Payload.Region region) {
      sendLast(channel.write(new SharedRegion(region)), length);
    } else if (payload instanceof Payload.Streamed streamed) {
      pump = new BodyPump(streamed, channel, framing, this);
      pump.run();
    } else if (length > 0) {
      exchange.finish(false);
    } else {
      sendLast(framing.write(channel, Unpooled.EMPTY_BUFFER, true), 0);
    }
  }

  long bytesSent() {
    return bytesSent;
  }

  boolean awaitsSource() {
    return pump != null && pump.awaitsSource();
  }

  void cancel() {
    if (pump != null) {
      pump.cancel();
    }
  }

  @Override
  public void progressed(int bytes) {
    bytesSent += bytes;
    watch.touch();
  }

  @Override
  public void written(boolean whole) {
    exchange.finish(whole);
  }

  @Override
  public void sourceFailed(Throwable cause) {
    channel.flush();
    exchange.finish(false);
  }

  private void sendLast(ChannelFuture write, long length) {
    channel.flush();
    if (write.isDone()) {
      sentInOnePiece(write.isSuccess(), length);
    } else {
      write.addListener(done -> sentInOnePiece(done.isSuccess(), length));
    }
  }

  private void sentInOnePiece(boolean whole, long length) {
    bytesSent = whole ? length : 0;
    exchange.finish(whole);
  }

  /** Netty's own region would close the file, which others are reading too. */
  private static final class SharedRegion extends DefaultFileRegion {
    private final Payload.Region region;

    SharedRegion(Payload.Region region) {
      super(region.file(), region.offset(), region.length());
      this.region = region;
    }

    @Override
    protected void deallocate() {
      region.release();
    }
  }
}
