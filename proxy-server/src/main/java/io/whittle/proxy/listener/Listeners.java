package io.whittle.proxy.listener;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.ImmediateEventExecutor;
import io.whittle.cache.http.Url;
import io.whittle.config.Settings;
import io.whittle.config.Site;
import io.whittle.config.value.HostPort;
import io.whittle.proxy.access.Authenticator;
import io.whittle.proxy.message.Exchange;
import io.whittle.proxy.message.Journal;
import io.whittle.proxy.net.Closing;
import io.whittle.proxy.net.Transport;
import io.whittle.proxy.origin.OriginClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** The forward proxy's listener and those of the sites. */
public final class Listeners implements AutoCloseable {
  private final Transport transport;
  private final Authenticator authenticator;
  private final Services services;
  private final ConnectionCounts counts = new ConnectionCounts();
  private final ChannelGroup connections = new DefaultChannelGroup(ImmediateEventExecutor.INSTANCE);
  private final List<Channel> servers = new ArrayList<>();
  private final List<InetSocketAddress> addresses = new ArrayList<>();
  private volatile Certificates certificates;

  private Listeners(
      Transport transport,
      Supplier<Settings> settings,
      Exchange.Handler handler,
      OriginClient origins,
      Journal journal,
      InstantSource clock) {
    this.transport = transport;
    this.certificates = Certificates.read(settings.get(), clock);
    this.authenticator = new Authenticator(clock);
    Tunnels tunnels = new Tunnels(origins, () -> certificates);
    Dispatcher dispatcher =
        new Dispatcher(settings, transport.via(), authenticator, tunnels, handler);
    this.services =
        new Services(settings, dispatcher, journal, transport.via(), clock, new AtomicBoolean());
  }

  /**
   * Binds every listener, or none.
   *
   * @throws SettingsException if a certificate, the CA or the htpasswd file cannot be used
   * @throws UncheckedIOException if an address cannot be bound
   */
  public static Listeners start(
      Transport transport,
      Supplier<Settings> settings,
      Exchange.Handler handler,
      OriginClient origins,
      Journal journal,
      InstantSource clock) {
    Listeners listeners = new Listeners(transport, settings, handler, origins, journal, clock);
    try {
      listeners.bindAll(settings.get());
    } catch (RuntimeException e) {
      listeners.close();
      throw e;
    }
    return listeners;
  }

  /** Reads the files that these settings name, and throws what is wrong with them. */
  public static void checkFiles(Settings settings) {
    Certificates.read(settings, InstantSource.system());
  }

  /** Gives new connections renewed certificates and new patterns, or throws and changes nothing. */
  public void reload(Settings settings) {
    certificates = Certificates.read(settings, services.clock());
  }

  public InetSocketAddress proxyAddress() {
    return addresses.get(0);
  }

  /** In the order of {@code sites}. */
  public List<InetSocketAddress> siteAddresses() {
    return List.copyOf(addresses.subList(1, addresses.size()));
  }

  /** How many client connections are open. */
  public int connections() {
    return connections.size();
  }

  /**
   * Accepts no more, lets exchanges in flight finish for at most this long, and resets the rest.
   */
  public void stop(Duration grace) {
    servers.forEach(server -> server.close().awaitUninterruptibly());
    servers.clear();
    services.stopping().set(true);
    connections.forEach(channel -> channel.pipeline().fireUserEventTriggered(Stopping.EVENT));
    connections.newCloseFuture().awaitUninterruptibly(grace.toMillis());
    connections.forEach(channel -> channel.eventLoop().execute(() -> Closing.reset(channel)));
    connections.newCloseFuture().awaitUninterruptibly();
    authenticator.close();
  }

  /** Stops without grace. */
  @Override
  public void close() {
    stop(Duration.ZERO);
  }

  private void bindAll(Settings settings) {
    bind(Certificates.PROXY, settings.proxy().listen(), new Entrance.Forward());
    for (int i = 0; i < settings.sites().size(); i++) {
      Site site = settings.sites().get(i);
      Url origin = Url.parse(site.origin().toString()).orElseThrow();
      Entrance entrance = new SiteEntrance(origin, site.tls() != null);
      bind(Certificates.site(i), site.listen(), entrance);
    }
  }

  private void bind(String section, HostPort where, Entrance entrance) {
    Supplier<Optional<SslContext>> tls =
        () -> Optional.ofNullable(certificates.listeners().get(section));
    ChannelFuture binding =
        new ServerBootstrap()
            .group(transport.loops())
            .channel(transport.serverChannel())
            .option(ChannelOption.SO_REUSEADDR, true)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childHandler(new Acceptor(services, entrance, tls, counts, connections))
            .bind(where.resolve())
            .awaitUninterruptibly();
    if (!binding.isSuccess()) {
      String cause = String.valueOf(binding.cause().getMessage()).replaceFirst("^bind.*: ", "");
      throw new UncheckedIOException(
          new IOException(
              section + ".listen: cannot listen on " + where + ": " + cause, binding.cause()));
    }
    InetSocketAddress bound = (InetSocketAddress) binding.channel().localAddress();
    servers.add(binding.channel());
    addresses.add(bound);
    transport.own().add(bound);
  }
}
