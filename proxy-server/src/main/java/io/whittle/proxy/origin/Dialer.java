package io.whittle.proxy.origin;

import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import io.whittle.config.Settings;
import io.whittle.proxy.access.PrivateAddresses;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Upstream.Failure;
import io.whittle.proxy.net.Transport;
import io.whittle.proxy.tls.OriginTls;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What all dials share: the resolver, TLS, the address guard and the parent's health. */
final class Dialer {
  /** How long a parent that could not be reached is gone around, where that is allowed. */
  private static final long PARENT_REST_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final int MAX_READ = 256 * 1024;

  private final Transport transport;
  private final Resolver resolver;
  private final OriginTls tls;
  private volatile long parentRestsUntil = System.nanoTime();

  Dialer(Transport transport, Settings settings) {
    this.transport = transport;
    this.resolver = new Resolver(transport, settings.dns());
    this.tls = new OriginTls(settings.tls().trust());
    if (!settings.tls().intercept().isEmpty()
        || settings.sites().stream().anyMatch(site -> "https".equals(site.origin().getScheme()))) {
      tls.prepare();
    }
  }

  Resolver resolver() {
    return resolver;
  }

  OriginTls tls() {
    return tls;
  }

  /** The Via of a request as it leaves this node. */
  String via(Request request) {
    String earlier = request.fields().get("Via");
    String own = transport.via().entry(request.protocol());
    return earlier == null ? own : earlier + ", " + own;
  }

  /** The parent to go through now, if any. */
  @Nullable URI parent(Settings settings) {
    return settings.parent() != null && System.nanoTime() - parentRestsUntil >= 0
        ? settings.parent()
        : null;
  }

  void restParent() {
    parentRestsUntil = System.nanoTime() + PARENT_REST_NANOS;
  }

  /** Why this address of the destination may not be dialled, or null if it may. */
  @Nullable Failure refusal(Settings settings, Destination destination, InetAddress address) {
    if (transport.own().contains(PrivateAddresses.reached(address), destination.port())) {
      return Failures.denied(
          destination
              + " is one of Whittle's own listeners (admin.listen, proxy.listen or sites), which"
              + " cannot be reached through the proxy.");
    }
    if (destination.site()
        || PrivateAddresses.allows(settings.access().privateOrigins(), address)) {
      return null;
    }
    return Failures.denied(
        destination + " has a private address, which access.private-origins does not list.");
  }

  /** The same for a host that the parent will look up, so only a literal can be judged here. */
  @Nullable Failure refusalBeforeParent(Settings settings, Destination destination) {
    InetAddress address =
        destination.host().equals("localhost")
            ? InetAddress.getLoopbackAddress()
            : Resolver.literal(destination.host());
    return address == null ? null : refusal(settings, destination, address);
  }

  /** A limit of zero means none. */
  ChannelFuture connect(EventLoop loop, InetSocketAddress address, int limitMillis) {
    SocketChannel channel = transport.newSocket();
    channel
        .config()
        .setKeepAlive(true)
        .setConnectTimeoutMillis(limitMillis)
        .setRecvByteBufAllocator(new AdaptiveRecvByteBufAllocator(1024, 16 * 1024, MAX_READ));
    ChannelFuture registered = loop.register(channel);
    return registered.cause() != null ? registered : channel.connect(address);
  }
}
