package io.whittle.proxy.listener;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.ProtocolDetectionState;
import io.netty.handler.codec.haproxy.HAProxyMessage;
import io.netty.handler.codec.haproxy.HAProxyMessageDecoder;
import io.whittle.config.value.Addresses;
import io.whittle.proxy.net.Closing;
import io.whittle.proxy.net.Parked;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Reads the client's address from a trusted peer's PROXY header, version 1 or 2. A peer that sends
 * none, or one without an address as in a health check, is itself the client.
 */
final class ProxyProtocol extends ChannelInboundHandlerAdapter {
  private final Parked connection;
  private final InetAddress peer;
  private final Consumer<InetAddress> serve;
  private final Future<?> deadline;

  private ProxyProtocol(
      Channel channel, InetAddress peer, Duration limit, Consumer<InetAddress> serve) {
    this.connection = Parked.park(channel, Unpooled.EMPTY_BUFFER);
    this.peer = peer;
    this.serve = serve;
    this.deadline =
        channel.eventLoop().schedule(() -> channel.close(), limit.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** {@code serve} adds the handlers that get whatever follows the header. */
  static void read(Channel channel, InetAddress peer, Duration limit, Consumer<InetAddress> serve) {
    ProxyProtocol reader = new ProxyProtocol(channel, peer, limit, serve);
    reader.connection.onInput(reader::detect);
  }

  private void detect() {
    ProtocolDetectionState state = HAProxyMessageDecoder.detectProtocol(connection.held()).state();
    if (state == ProtocolDetectionState.DETECTED) {
      connection.resume(new HAProxyMessageDecoder(), this);
    } else if (state == ProtocolDetectionState.INVALID || connection.inputEnded()) {
      deadline.cancel(false);
      serve.accept(peer);
      connection.resume();
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    HAProxyMessage header = (HAProxyMessage) message;
    String source = Objects.toString(header.sourceAddress(), "");
    header.release();
    deadline.cancel(false);
    serve.accept(Addresses.literal(source).orElse(peer));
    context.pipeline().remove(this);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      context.close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Closing.after(context, cause);
  }
}
