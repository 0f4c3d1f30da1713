package io.whittle.proxy.fleet;

import io.netty.channel.EventLoop;
import io.whittle.cache.http.Fields;
import io.whittle.proxy.device.Downstream;
import io.whittle.proxy.message.Exchange;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Response;

/** An exchange with a child, which learns from the response what its parent is called. */
record Introduction(Exchange child, String node) implements Exchange {
  static final String FIELD = "Whittle-Node";

  static Exchange.Handler around(Exchange.Handler handler, String node) {
    return exchange -> {
      String profile = exchange.request().fields().first("Whittle-Profile");
      boolean child = profile != null && Downstream.asks(profile);
      handler.handle(child ? new Introduction(exchange, node) : exchange);
    };
  }

  @Override
  public void respond(Response response) {
    child.respond(response.plus(FIELD, node));
  }

  @Override
  public Request request() {
    return child.request();
  }

  @Override
  public EventLoop loop() {
    return child.loop();
  }

  @Override
  public Payload body() {
    return child.body();
  }

  @Override
  public boolean sendsFiles() {
    return child.sendsFiles();
  }

  @Override
  public void interim(int status, Fields fields) {
    child.interim(status, fields);
  }

  @Override
  public void onAbandoned(Runnable action) {
    child.onAbandoned(action);
  }
}
