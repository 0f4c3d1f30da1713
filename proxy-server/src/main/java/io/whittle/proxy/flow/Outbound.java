package io.whittle.proxy.flow;

import io.netty.channel.EventLoop;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Upstream;

/** Keeps from origins what clients say to Whittle alone, and from clients an origin's verdict. */
final class Outbound implements Upstream {
  private final Upstream upstream;
  private final Hints hints;

  Outbound(Upstream upstream, Hints hints) {
    this.upstream = upstream;
    this.hints = hints;
  }

  @Override
  public Runnable send(Request request, Payload body, EventLoop loop, Listener listener) {
    Request sent = request.with(hints.forOrigin(request).without("Whittle-Profile"));
    return upstream.send(
        sent,
        body,
        loop,
        listener.except(
            (status, fields, payload) -> {
              listener.response(status, fields.without("Whittle-Result"), payload);
            }));
  }
}
