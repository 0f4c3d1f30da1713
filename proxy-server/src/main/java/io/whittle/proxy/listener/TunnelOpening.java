package io.whittle.proxy.listener;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.whittle.cache.http.Fields;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Upstream.Failure;
import io.whittle.proxy.net.Parked;
import io.whittle.proxy.origin.OriginClient;
import io.whittle.proxy.tls.ClientHello;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A tunnel that is to be intercepted, until its first bytes show whether it carries HTTPS.
 *
 * <p>CONNECT is accepted without dialling, so that hits need no origin. In some protocols the
 * server speaks first, so if the client stays silent the origin is dialled after all. Whichever
 * side then speaks first decides.
 */
final class TunnelOpening implements OriginClient.TunnelListener {
  private static final Logger LOG = LoggerFactory.getLogger(TunnelOpening.class);
  private static final Duration CLIENTS_HEAD_START = Duration.ofSeconds(1);

  private final ClientExchange exchange;
  private final OriginClient origins;
  private final Interception interception;
  private final Parked client;
  private final List<Future<?>> timers = new ArrayList<>();
  private @Nullable Runnable cancelDial;
  private @Nullable Parked origin;
  private boolean unreachable;
  private State state = State.LISTENING;

  private enum State {
    LISTENING,
    TO_BE_RELAYED,
    SETTLED
  }

  TunnelOpening(ClientExchange exchange, OriginClient origins, Interception interception) {
    this.exchange = exchange;
    this.origins = origins;
    this.interception = interception;
    this.client = exchange.openTunnel(200, Fields.EMPTY);
  }

  void start() {
    after(CLIENTS_HEAD_START, this::dial);
    after(exchange.services().limits().idleTime(), this::giveUp);
    client.channel().closeFuture().addListener(closed -> giveUp());
    client.onInput(this::clientSpoke);
    clientSpoke();
  }

  private void clientSpoke() {
    if (state != State.LISTENING) {
      return;
    }
    if (client.inputEnded() && !client.held().isReadable()) {
      giveUp();
    } else if (client.inputEnded() || !ClientHello.isIncomplete(client.held())) {
      String host = exchange.request().url().host();
      if (ClientHello.parse(client.held()).filter(hello -> hello.isHttpFor(host)).isPresent()) {
        intercept(host);
      } else {
        relay();
      }
    }
  }

  private void intercept(String host) {
    settle();
    dropOrigin();
    // Netty cannot serve HTTP/2 inside a stream of HTTP/2; there, more tunnels cost next to
    // nothing.
    boolean http2 = !exchange.head().protocol().equals("2");
    interception
        .certificates()
        .contextFor(host, http2)
        .whenCompleteAsync(
            (context, failure) -> {
              if (failure == null) {
                shakeHands(context);
              } else {
                LOG.error("No certificate for {}", host, failure);
                client.channel().close();
              }
            },
            exchange.loop());
  }

  private void shakeHands(SslContext context) {
    Request connect = exchange.request();
    Channel channel = client.channel();
    if (channel.isActive()) {
      Client inside = new Client(connect.client(), new Entrance.Intercepted(connect), false);
      PinningWatch watch = new PinningWatch(interception.pinned(), connect);
      client.resume(Handshake.handlers(channel, context, exchange.services(), inside, watch));
    }
  }

  private void relay() {
    if (state == State.SETTLED) {
      return;
    }
    state = State.TO_BE_RELAYED;
    if (origin != null) {
      settle();
      Tunnel.join(exchange, client, origin);
    } else if (unreachable) {
      giveUp();
    } else {
      dial();
    }
  }

  private void dial() {
    if (cancelDial == null) {
      cancelDial = origins.tunnel(exchange.request(), exchange.loop(), this);
    }
  }

  @Override
  public void connected(Parked dialled) {
    origin = dialled;
    dialled.onInput(this::originSpoke);
    if (state == State.TO_BE_RELAYED || dialled.held().isReadable()) {
      relay();
    }
  }

  /** An origin that tires of waiting for a hello just closes, and the client may yet send one. */
  private void originSpoke() {
    if (origin != null && origin.held().isReadable()) {
      relay();
    }
  }

  /** A client that goes on with HTTPS will be told the cause inside the tunnel. */
  @Override
  public void failed(Failure failure) {
    LOG.debug("No tunnel: {}", failure.message());
    unreachable = true;
    if (state == State.TO_BE_RELAYED) {
      giveUp();
    }
  }

  private void giveUp() {
    if (state != State.SETTLED) {
      settle();
      dropOrigin();
      client.channel().close();
      exchange.record(0, 0, false);
    }
  }

  private void settle() {
    state = State.SETTLED;
    timers.forEach(timer -> timer.cancel(false));
  }

  private void dropOrigin() {
    if (origin != null) {
      origin.channel().close();
    } else if (cancelDial != null) {
      cancelDial.run();
    }
  }

  private void after(Duration delay, Runnable action) {
    timers.add(exchange.loop().schedule(action, delay.toNanos(), TimeUnit.NANOSECONDS));
  }
}
