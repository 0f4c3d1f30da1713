package io.whittle.proxy.listener;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.config.Outcome;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.message.Upstream.Failure;
import io.whittle.proxy.net.Parked;
import io.whittle.proxy.origin.OriginClient;
import java.util.function.Supplier;

/** Answers CONNECT and WebSocket upgrades. */
final class Tunnels {
  private final OriginClient origins;
  private final Supplier<Certificates> certificates;

  Tunnels(OriginClient origins, Supplier<Certificates> certificates) {
    this.origins = origins;
    this.certificates = certificates;
  }

  void connect(ClientExchange exchange) {
    Request request = exchange.request();
    Interception interception = certificates.get().interception();
    int port = request.url().port();
    if (!exchange.services().settings().get().access().connectPorts().contains(port)) {
      exchange.refuse(Refusal.denied("Port " + port + " is not in access.connect-ports."));
    } else if (interception != null && interception.covers(request)) {
      new TunnelOpening(exchange, origins, interception).start();
    } else {
      exchange.onAbandoned(origins.tunnel(request, exchange.loop(), new Connecting(exchange)));
    }
  }

  void upgrade(ClientExchange exchange) {
    exchange.onAbandoned(
        origins.upgrade(exchange.request(), exchange.loop(), new Upgrading(exchange)));
  }

  private static void open(ClientExchange exchange, int status, Fields fields, Parked origin) {
    if (exchange.answered() || !exchange.channel().isActive()) {
      origin.channel().close();
    } else {
      Tunnel.join(exchange, exchange.openTunnel(status, fields), origin);
    }
  }

  private record Connecting(ClientExchange exchange) implements OriginClient.TunnelListener {
    @Override
    public void connected(Parked origin) {
      open(exchange, 200, Fields.EMPTY, origin);
    }

    /** The client may have sent the tunnel's first bytes already, and those are no request. */
    @Override
    public void failed(Failure failure) {
      exchange.distrustConnection();
      exchange.respond(failure.response());
    }
  }

  private record Upgrading(ClientExchange exchange) implements OriginClient.UpgradeListener {
    @Override
    public void switched(Fields fields, Parked origin) {
      Fields upgrade = Fields.of("Connection", "Upgrade", "Upgrade", "websocket");
      open(exchange, 101, fields.endToEnd().without("Content-Length").plus(upgrade), origin);
    }

    @Override
    public void interim(int status, Fields fields) {
      exchange.interim(status, fields);
    }

    @Override
    public void response(int status, Fields fields, Payload body) {
      Fields dated = Head.dated(fields, exchange.services().clock().millis());
      exchange.respond(Response.bypassed(status, dated, body, Outcome.PASS));
    }

    @Override
    public void failed(Failure failure) {
      exchange.respond(failure.response());
    }
  }
}
