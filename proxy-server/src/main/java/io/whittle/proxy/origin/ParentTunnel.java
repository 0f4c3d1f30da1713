package io.whittle.proxy.origin;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.whittle.cache.http.Fields;
import io.whittle.proxy.message.Upstream.Failure;
import io.whittle.proxy.net.Closing;
import io.whittle.proxy.net.Http1Head;
import io.whittle.proxy.net.Http1Parser;
import io.whittle.proxy.net.Parked;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Asks the parent for a tunnel, and leaves the pipeline once it stands. */
final class ParentTunnel extends ChannelInboundHandlerAdapter {
  private final Parent parent;
  private final Destination destination;
  private final String via;
  private final Consumer<Parked> opened;
  private final Consumer<Failure> failed;
  private @Nullable Http1Parser parser;

  ParentTunnel(
      Parent parent,
      Destination destination,
      String via,
      Consumer<Parked> opened,
      Consumer<Failure> failed) {
    this.parent = parent;
    this.destination = destination;
    this.via = via;
    this.opened = opened;
    this.failed = failed;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    parser = Http1Parser.forResponses(context, () -> true);
    String authority = destination.toString();
    Fields fields = Fields.of("Host", authority, "Via", via);
    context.writeAndFlush(
        Http1Head.request(context.alloc(), "CONNECT", authority, fields, parent.credentials()));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    Http1Parser input = requireNonNull(parser);
    input.add((ByteBuf) message);
    for (HttpObject next = input.next(); next != null; next = input.next()) {
      if (next.decoderResult().isFailure()) {
        refused("did not answer in HTTP");
        return;
      }
      if (next instanceof HttpResponse response && response.status().code() >= 200) {
        answered(context, response.status().code(), input);
        return;
      }
    }
  }

  private void answered(ChannelHandlerContext context, int status, Http1Parser input) {
    if (status < 300) {
      Parked parked = Parked.park(context.channel(), input.takeRest());
      context.pipeline().remove(this);
      opened.accept(parked);
    } else if (status == 407) {
      failed.accept(parent.wantsCredentials());
    } else if (status == 403) {
      failed.accept(Failures.denied(explain("answered 403")));
    } else {
      refused("answered " + status);
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      context.close();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    refused("closed the connection");
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Closing.after(context, cause);
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    requireNonNull(parser).takeRest().release();
  }

  private void refused(String how) {
    failed.accept(Failures.badGateway(explain(how)));
  }

  private String explain(String how) {
    return "Asked for a tunnel to "
        + destination
        + ", the parent "
        + parent.address()
        + " "
        + how
        + ".";
  }
}
