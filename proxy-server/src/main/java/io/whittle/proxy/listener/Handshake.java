package io.whittle.proxy.listener;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.whittle.proxy.net.Closing;
import java.util.ArrayList;
import java.util.List;

/** Waits for a client's TLS handshake, and then gives way to the protocol that it chose. */
final class Handshake extends ChannelInboundHandlerAdapter {
  private final SslHandler tls;
  private final Services services;
  private final Client client;

  private Handshake(SslHandler tls, Services services, Client client) {
    this.tls = tls;
    this.services = services;
    this.client = client;
  }

  /** TLS, then any observers of it, then the handler that waits. */
  static ChannelHandler[] handlers(
      Channel channel,
      SslContext context,
      Services services,
      Client client,
      ChannelHandler... observers) {
    SslHandler tls = context.newHandler(channel.alloc());
    tls.setHandshakeTimeoutMillis(services.limits().headerTime().toMillis());
    List<ChannelHandler> handlers = new ArrayList<>(List.of(observers));
    handlers.add(0, tls);
    handlers.add(new Handshake(tls, services, client));
    return handlers.toArray(ChannelHandler[]::new);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof SslHandshakeCompletionEvent done && done.isSuccess()) {
      Channel channel = context.channel();
      if ("h2".equals(tls.applicationProtocol())) {
        Http2Connection.install(channel, services, client);
      } else {
        context.pipeline().addLast(new Http1Connection(channel, services, client));
      }
      context.pipeline().remove(this);
    } else if (event instanceof ChannelInputShutdownEvent || event instanceof Stopping) {
      Closing.abruptly(context.channel());
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Closing.after(context, cause);
  }
}
