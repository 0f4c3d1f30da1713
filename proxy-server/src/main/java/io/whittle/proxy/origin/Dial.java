package io.whittle.proxy.origin;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslHandler;
import io.whittle.config.OriginSettings.ParentDown;
import io.whittle.config.Settings;
import io.whittle.config.value.HostPort;
import io.whittle.proxy.message.Upstream.Failure;
import io.whittle.proxy.net.Closing;
import io.whittle.proxy.net.Parked;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One attempt at a new connection: look-up, guard, connect, the parent's tunnel, and TLS. */
final class Dial {
  private static final Logger LOG = LoggerFactory.getLogger(Dial.class);

  /** The most that an address may take while others are still untried. */
  private static final long NEXT_ADDRESS_MILLIS = 2500;

  private final Dialer dialer;
  private final Settings settings;
  private final Destination destination;
  private final String via;
  private final EventLoop loop;
  private final Listener listener;
  private @Nullable Leg leg;

  /** How requests are to be written on the connection. */
  enum Speaks {
    HTTP1,
    HTTP1_TO_PARENT,
    HTTP2
  }

  /** Hears one outcome, perhaps before {@link #start} returns, unless the dial is cancelled. */
  interface Listener {
    void connected(Parked origin, Speaks speaks);

    void failed(Failure failure);
  }

  Dial(
      Dialer dialer,
      Settings settings,
      Destination destination,
      String via,
      EventLoop loop,
      Listener listener) {
    this.dialer = dialer;
    this.settings = settings;
    this.destination = destination;
    this.via = via;
    this.loop = loop;
    this.listener = listener;
  }

  void start() {
    URI parent = dialer.parent(settings);
    Failure refusal = parent == null ? null : dialer.refusalBeforeParent(settings, destination);
    if (refusal != null) {
      listener.failed(refusal);
    } else {
      begin(parent);
    }
  }

  void cancel() {
    if (leg != null) {
      leg.abandon();
    }
  }

  private void begin(@Nullable URI parent) {
    leg = new Leg(parent == null ? null : Parent.of(parent));
    leg.resolve();
  }

  /** The way through the parent, or the direct one. Each has its own deadline. */
  private final class Leg {
    private final @Nullable Parent parent;
    private final HostPort peer;
    private final Future<?> deadline;
    private @Nullable Channel channel;
    private boolean reached;
    private boolean over;

    Leg(@Nullable Parent parent) {
      this.parent = parent;
      this.peer =
          parent == null ? new HostPort(destination.host(), destination.port()) : parent.address();
      this.deadline = loop.schedule(this::timedOut, limitMillis(), TimeUnit.MILLISECONDS);
    }

    void resolve() {
      var lookUp = dialer.resolver().resolve(peer.host(), loop);
      lookUp.addListener(
          done -> {
            if (lookUp.isSuccess()) {
              admit(lookUp.getNow());
            } else {
              fail("Cannot look up", lookUp.cause());
            }
          });
    }

    private void admit(List<InetAddress> addresses) {
      Queue<InetAddress> allowed = new ArrayDeque<>();
      Failure refusal = null;
      for (InetAddress address : addresses) {
        refusal = parent == null ? dialer.refusal(settings, destination, address) : null;
        if (refusal == null) {
          allowed.add(address);
        }
      }
      if (allowed.isEmpty()) {
        fail(requireNonNull(refusal));
      } else if (!over) {
        connect(allowed);
      }
    }

    private void connect(Queue<InetAddress> addresses) {
      InetSocketAddress address = new InetSocketAddress(addresses.remove(), peer.port());
      long limit = addresses.isEmpty() ? 0 : Math.min(NEXT_ADDRESS_MILLIS, limitMillis() / 2);
      ChannelFuture connecting = dialer.connect(loop, address, (int) limit);
      channel = connecting.channel();
      connecting.addListener(
          done -> {
            if (!done.isSuccess() || over) {
              connecting.channel().close();
            }
            if (done.isSuccess() && !over) {
              connected(connecting.channel());
            } else if (addresses.isEmpty() || over) {
              fail("Cannot connect to", done.cause());
            } else {
              connect(addresses);
            }
          });
    }

    private void connected(Channel connection) {
      reached = true;
      boolean tunnel = destination.use() == Destination.Use.TUNNEL;
      connection.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, tunnel);
      Parked parked = Parked.park(connection, Unpooled.EMPTY_BUFFER);
      if (parent == null) {
        secure(parked);
      } else if (destination.use() == Destination.Use.HTTP) {
        succeed(parked, Speaks.HTTP1_TO_PARENT);
      } else {
        parked.resume(new ParentTunnel(parent, destination, via, this::secure, this::fail));
      }
    }

    private void secure(Parked parked) {
      if (!destination.secure()) {
        succeed(parked, Speaks.HTTP1);
        return;
      }
      Channel connection = parked.channel();
      boolean http2 = destination.use() == Destination.Use.HTTPS;
      SslHandler tls =
          dialer
              .tls()
              .newHandler(connection.alloc(), destination.host(), destination.port(), http2);
      parked.resume(tls);
      Parked inside = Parked.park(connection, Unpooled.EMPTY_BUFFER);
      tls.handshakeFuture()
          .addListener(
              handshake -> {
                if (handshake.isSuccess()) {
                  succeed(
                      inside, "h2".equals(tls.applicationProtocol()) ? Speaks.HTTP2 : Speaks.HTTP1);
                } else {
                  fail(Failures.handshake(destination, handshake.cause()));
                }
              });
    }

    private void succeed(Parked parked, Speaks speaks) {
      if (!over) {
        over = true;
        deadline.cancel(false);
        listener.connected(parked, speaks);
      }
    }

    private void timedOut() {
      String what =
          reached
              ? "The handshake with " + destination + " did not end"
              : name() + " could not be reached";
      fail(Failures.timeout(what, "origin.connect-timeout"));
    }

    private void fail(String what, @Nullable Throwable cause) {
      if (cause != null) {
        String whom = parent == null ? peer.toString() : "the parent " + peer;
        fail(Failures.badGateway(what + " " + whom + ": " + Failures.describe(cause) + "."));
      }
    }

    private void fail(Failure failure) {
      if (over) {
        return;
      }
      abandon();
      if (parent != null && !reached && settings.origin().parentDown() == ParentDown.DIRECT) {
        LOG.warn("Going direct. {}", failure.message());
        dialer.restParent();
        begin(null);
      } else {
        listener.failed(failure);
      }
    }

    void abandon() {
      if (!over) {
        over = true;
        deadline.cancel(false);
        if (channel != null) {
          Closing.abruptly(channel);
        }
      }
    }

    private String name() {
      return parent == null ? peer.toString() : "The parent " + peer;
    }

    private long limitMillis() {
      return settings.origin().connectTimeout().toMillis();
    }
  }
}
