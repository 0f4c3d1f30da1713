package io.whittle.proxy.listener;

import io.netty.channel.ChannelInitializer;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslContext;
import io.whittle.config.value.Network;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** Sets up each new connection of one listener. */
final class Acceptor extends ChannelInitializer<SocketChannel> {
  private final Services services;
  private final Entrance entrance;
  private final Supplier<Optional<SslContext>> tls;
  private final ConnectionCounts counts;
  private final ChannelGroup connections;

  Acceptor(
      Services services,
      Entrance entrance,
      Supplier<Optional<SslContext>> tls,
      ConnectionCounts counts,
      ChannelGroup connections) {
    this.services = services;
    this.entrance = entrance;
    this.tls = tls;
    this.counts = counts;
    this.connections = connections;
  }

  @Override
  protected void initChannel(SocketChannel channel) {
    connections.add(channel);
    InetSocketAddress remote = channel.remoteAddress();
    if (remote == null || services.stopping().get()) {
      channel.close();
      return;
    }
    InetAddress peer = remote.getAddress();
    if (Network.anyContains(services.settings().get().access().proxyProtocol(), peer)) {
      Duration limit = services.limits().headerTime();
      ProxyProtocol.read(channel, peer, limit, client -> serve(channel, client));
    } else {
      serve(channel, peer);
    }
  }

  private void serve(SocketChannel channel, InetAddress address) {
    boolean overLimit = counts.add(address, channel) > services.limits().connectionsPerClient();
    Client client = new Client(address, entrance, overLimit);
    Optional<SslContext> context = tls.get();
    if (context.isEmpty()) {
      channel.pipeline().addLast(new Http1Connection(channel, services, client));
    } else {
      channel.pipeline().addLast(Handshake.handlers(channel, context.get(), services, client));
    }
  }
}
