package io.whittle.proxy.message;

import io.netty.channel.EventLoop;
import io.whittle.cache.http.Fields;

/** One request and its one response. All methods but {@link #loop} belong to that loop. */
public interface Exchange {
  Request request();

  EventLoop loop();

  /**
   * The request's body, {@link Payload#NONE} or {@link Payload.Streamed}. The first read sends 100
   * Continue if the client expects it. The listener disposes of whatever is left unread.
   */
  Payload body();

  /** Whether the connection can send a {@link Payload.Region} without copying it. */
  boolean sendsFiles();

  /** Passes a 1xx response on, to a client whose protocol has them. */
  void interim(int status, Fields fields);

  /**
   * Sends the response and records it in the journal. It takes over the payload, also when the
   * client has left. A payload that fails or falls short ends in a reset, never in a clean end.
   */
  void respond(Response response);

  /** Runs the action on the loop if the client leaves before {@link #respond}. */
  void onAbandoned(Runnable action);

  /** Answers the requests that a listener admits. */
  interface Handler {
    /** Called on the exchange's loop, which it must not block. */
    void handle(Exchange exchange);
  }
}
