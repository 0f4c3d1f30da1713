package io.whittle.proxy.listener;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.whittle.proxy.net.Closing;
import io.whittle.proxy.net.IdleWatch;
import io.whittle.proxy.net.Parked;
import java.time.Duration;

/**
 * Relays bytes unread between a client and an origin on one event loop. Each side is read only
 * while the other is writable, and each direction ends on its own.
 */
final class Tunnel {
  /** What is in flight inside a tunnel cannot be known, so a stop waits for this much silence. */
  private static final Duration SILENCE_WHEN_STOPPING = Duration.ofSeconds(2);

  private final ClientExchange exchange;
  private final Direction up;
  private final Direction down;
  private final IdleWatch watch;
  private int open = 2;

  private Tunnel(ClientExchange exchange, Channel client, Channel origin) {
    this.exchange = exchange;
    this.up = new Direction(client, origin);
    this.down = new Direction(origin, client);
    this.watch = new IdleWatch(client, this::abort);
  }

  static void join(ClientExchange exchange, Parked client, Parked origin) {
    Tunnel tunnel = new Tunnel(exchange, client.channel(), origin.channel());
    tunnel.watch.start(exchange.services().limits().tunnelIdleTime());
    client.resume(tunnel.up);
    origin.resume(tunnel.down);
    client.channel().closeFuture().addListener(closed -> tunnel.closed(tunnel.up));
    origin.channel().closeFuture().addListener(closed -> tunnel.closed(tunnel.down));
  }

  private void abort() {
    Closing.abruptly(up.from);
    Closing.abruptly(down.from);
  }

  private void closed(Direction direction) {
    if (--open == 0) {
      watch.stop();
      exchange.services().journal().fetched(down.bytes);
      exchange.record(up.bytes, down.bytes, true);
    } else if (direction.ending) {
      Closing.whenFlushed(direction.to);
    } else {
      direction.ending = true;
      Closing.asBroken(direction.to);
    }
  }

  private final class Direction extends ChannelInboundHandlerAdapter {
    private final Channel from;
    private final Channel to;
    private long bytes;
    private boolean ending;
    private boolean ended;

    Direction(Channel from, Channel to) {
      this.from = from;
      this.to = to;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      bytes += ((ByteBuf) message).readableBytes();
      watch.touch();
      to.write(message);
      if (!to.isWritable()) {
        to.flush();
        from.config().setAutoRead(to.isWritable());
      }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
      to.flush();
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
      if (from.isWritable()) {
        to.config().setAutoRead(true);
      }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      if (event instanceof ChannelInputShutdownEvent
          || (event instanceof SslCloseCompletionEvent closure && closure.isSuccess())) {
        end();
      } else if (event instanceof Stopping) {
        watch.start(SILENCE_WHEN_STOPPING);
      }
    }

    private void end() {
      if (!ending) {
        ending = true;
        Closing.output(to)
            .addListener(
                done -> {
                  ended = true;
                  if (!done.isSuccess() || (up.ended && down.ended)) {
                    Closing.abruptly(to);
                  }
                });
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      Closing.after(context, cause);
    }
  }
}
