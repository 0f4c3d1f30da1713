package io.whittle.proxy.origin;

import io.netty.channel.EventLoop;
import io.netty.resolver.dns.DefaultDnsCache;
import io.netty.resolver.dns.DnsCache;
import io.netty.resolver.dns.DnsNameResolver;
import io.netty.resolver.dns.DnsNameResolverBuilder;
import io.netty.resolver.dns.DnsNameResolverChannelStrategy;
import io.netty.resolver.dns.SequentialDnsServerAddressStreamProvider;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.Future;
import io.whittle.config.DnsSettings;
import io.whittle.config.value.HostPort;
import io.whittle.proxy.net.Transport;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds a host's addresses without blocking: as a literal, in {@code dns.hosts}, or by DNS. */
final class Resolver {
  private static final int MAX_TTL_SECONDS = 3600;
  private static final int NEGATIVE_TTL_SECONDS = 5;

  private final Transport transport;
  private final boolean hostsOnly;
  private final Map<String, InetAddress> hosts = new HashMap<>();
  private final List<InetSocketAddress> servers;
  private final DnsCache cache = new DefaultDnsCache(0, MAX_TTL_SECONDS, NEGATIVE_TTL_SECONDS);
  private final Map<EventLoop, DnsNameResolver> resolvers = new ConcurrentHashMap<>();

  Resolver(Transport transport, DnsSettings settings) {
    this.transport = transport;
    this.hostsOnly = settings.hostsOnly();
    this.servers = settings.servers().stream().map(HostPort::resolve).toList();
    settings.hosts().forEach((name, address) -> hosts.put(canonical(name), address));
  }

  /** The address that the text spells out, or null for a name. */
  static @Nullable InetAddress literal(String host) {
    return NetUtil.createInetAddressFromIpAddressString(host);
  }

  Future<List<InetAddress>> resolve(String host, EventLoop loop) {
    InetAddress literal = literal(host);
    InetAddress fixed = literal != null ? literal : hosts.get(canonical(host));
    if (fixed != null) {
      return loop.newSucceededFuture(List.of(fixed));
    }
    if (hostsOnly) {
      return loop.newFailedFuture(
          new UnknownHostException("it is not in dns.hosts, and dns.hosts-only is set"));
    }
    return resolvers.computeIfAbsent(loop, this::newResolver).resolveAll(host);
  }

  private DnsNameResolver newResolver(EventLoop loop) {
    DnsNameResolverBuilder builder =
        new DnsNameResolverBuilder(loop)
            .datagramChannelFactory(transport::newDatagramSocket)
            .socketChannelFactory(transport::newSocket)
            // A fresh source port for each look-up makes forged answers hard to land.
            .datagramChannelStrategy(DnsNameResolverChannelStrategy.ChannelPerResolution)
            .resolveCache(cache)
            .consolidateCacheSize(256);
    if (!servers.isEmpty()) {
      builder
          .nameServerProvider(new SequentialDnsServerAddressStreamProvider(servers))
          .searchDomains(List.of());
    }
    return builder.build();
  }

  private static String canonical(String name) {
    return (name.endsWith(".") ? name.substring(0, name.length() - 1) : name)
        .toLowerCase(Locale.ROOT);
  }
}
