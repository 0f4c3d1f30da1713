package io.whittle.proxy.listener;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.ssl.SslHandler;
import io.whittle.proxy.net.Closing;
import io.whittle.proxy.net.Http1Parser;
import io.whittle.proxy.net.IdleWatch;
import io.whittle.proxy.net.Parked;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A client's HTTP/1 connection. One exchange is active at a time, and the next request is not even
 * decoded before the last response has gone out. That keeps pipelined answers in order, and bounds
 * what a client that does not read can make the proxy hold.
 */
final class Http1Connection extends ChannelInboundHandlerAdapter {
  private static final int MAX_READ_AHEAD = 32 * 1024;

  /**
   * Before a close, input is dropped until this much silence, lest a reset destroy the response.
   */
  private static final Duration LINGER = Duration.ofSeconds(2);

  private static final Duration LONGEST_LINGER = Duration.ofSeconds(30);

  private final Channel channel;
  private final Services services;
  private final Client client;
  private final IdleWatch watch;
  private @Nullable Http1Parser parser;
  private @Nullable Http1Exchange current;
  private @Nullable Future<?> deadline;
  private boolean sendsFiles;
  private boolean advancing;
  private boolean inputEnded;
  private boolean closing;

  Http1Connection(Channel channel, Services services, Client client) {
    this.channel = channel;
    this.services = services;
    this.client = client;
    this.watch = new IdleWatch(channel, this::silent);
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    parser = Http1Parser.forRequests(context, services.limits());
    sendsFiles = context.pipeline().get(SslHandler.class) == null;
    watch.start(services.limits().idleTime());
    if (client.overLimit()) {
      refuseAfter(LINGER, Refusal.tooManyConnections());
    }
  }

  boolean sendsFiles() {
    return sendsFiles;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    watch.touch();
    if (closing) {
      ((ByteBuf) message).release();
      return;
    }
    parser().add((ByteBuf) message);
    advance();
  }

  /** An exchange that ends while this runs is followed up by the loop, not by recursion. */
  private void advance() {
    if (advancing) {
      return;
    }
    advancing = true;
    try {
      if (current != null) {
        readBody(current);
      }
      boolean more = true;
      while (more && current == null && !closing) {
        more = readHead();
      }
    } finally {
      advancing = false;
    }
    regulate();
  }

  private boolean readHead() {
    HttpObject next = parser().next();
    if (next != null) {
      cancelDeadline();
      begin((HttpRequest) next);
    } else if (inputEnded || (services.stopping().get() && !parser().midMessage())) {
      close();
    } else if (parser().midMessage() && deadline == null) {
      Refusal slow = Refusal.bad(408, "The request's head took longer than limits.header-time.");
      refuseAfter(services.limits().headerTime(), slow);
    }
    return next != null;
  }

  private void begin(HttpRequest message) {
    RequestHead head = RequestHead.UNREADABLE;
    long length;
    try {
      head = Http1Syntax.head(message);
      length = Http1Syntax.bodyLength(head);
    } catch (Refusal refusal) {
      newExchange(head).refuse(refusal);
      return;
    }
    Http1Exchange exchange = newExchange(head);
    exchange.expectBody(length);
    readBody(exchange);
    if (!exchange.answered()) {
      services.dispatcher().dispatch(exchange);
    }
  }

  private Http1Exchange newExchange(RequestHead head) {
    current = new Http1Exchange(this, channel, services, client, head, watch);
    watch.start(services.limits().idleTime());
    return current;
  }

  private void readBody(Http1Exchange exchange) {
    try {
      while (!exchange.requestRead() && !closing) {
        HttpObject next = parser().next();
        if (next instanceof HttpContent piece) {
          exchange.content(piece);
        } else if (inputEnded) {
          throw Refusal.bad(400, "The request's body was cut off.");
        } else {
          return;
        }
      }
    } catch (Refusal refusal) {
      exchange.refuse(refusal);
    }
  }

  /** Reading goes on while a request waits for its answer, to notice a client that resets. */
  void regulate() {
    boolean full =
        current != null
            && (current.requestRead() ? parser().buffered() > MAX_READ_AHEAD : current.paused());
    if (!closing && channel.config().isAutoRead() == full) {
      watch.touch();
      channel.config().setAutoRead(!full);
    }
  }

  void exchangeEnded(boolean keepAlive, boolean requestRead) {
    current = null;
    watch.touch();
    if (keepAlive) {
      advance();
    } else if (inputEnded || (requestRead && parser().buffered() == 0)) {
      close();
    } else {
      linger();
    }
  }

  /** A body that only the close delimits would look whole after anything but a reset. */
  void breakOff(boolean endsWithClose) {
    current = null;
    closing = true;
    if (endsWithClose || !channel.isWritable()) {
      Closing.reset(channel);
    } else {
      Closing.abruptly(channel);
    }
  }

  Parked handOver() {
    current = null;
    closing = true;
    Parked parked = Parked.park(channel, parser().takeRest());
    channel.pipeline().remove(this);
    if (inputEnded) {
      parked.endInput();
    }
    return parked;
  }

  /** RFC 9112, section 9.6. */
  private void linger() {
    closing = true;
    channel.config().setAutoRead(true);
    Closing.output(channel);
    watch.start(LINGER);
    setDeadline(LONGEST_LINGER, this::close);
  }

  private void close() {
    closing = true;
    channel.close();
  }

  private void silent() {
    if (current == null) {
      close();
    } else if (current.awaitsClient()) {
      current.refuse(Refusal.bad(408, "The request's body paused for more than limits.idle-time."));
    }
  }

  private void refuseAfter(Duration delay, Refusal refusal) {
    setDeadline(delay, () -> newExchange(RequestHead.UNREADABLE).refuse(refusal));
  }

  private void setDeadline(Duration delay, Runnable action) {
    cancelDeadline();
    deadline = channel.eventLoop().schedule(action, delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void cancelDeadline() {
    if (deadline != null) {
      deadline.cancel(false);
      deadline = null;
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded = true;
      if (closing) {
        close();
      } else {
        advance();
      }
    } else if (event instanceof Stopping) {
      advance();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (current != null) {
      current.finish(false);
    }
    Closing.after(context, cause);
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    closing = true;
    watch.stop();
    cancelDeadline();
    if (current != null) {
      current.finish(false);
    }
    parser().takeRest().release();
  }

  private Http1Parser parser() {
    return requireNonNull(parser);
  }
}
