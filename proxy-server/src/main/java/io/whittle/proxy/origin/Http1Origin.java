package io.whittle.proxy.origin;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.util.ReferenceCountUtil;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import io.whittle.proxy.net.Closing;
import io.whittle.proxy.net.Http1Head;
import io.whittle.proxy.net.Http1Parser;
import io.whittle.proxy.net.IdleWatch;
import io.whittle.proxy.net.InboundBody;
import io.whittle.proxy.net.Parked;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An HTTP/1 connection to an origin or the parent, which carries one request at a time. */
final class Http1Origin extends ChannelInboundHandlerAdapter
    implements Connection, InboundBody.Source {
  /**
   * A request that cannot be repeated must not cross the server's close on the wire. Servers keep a
   * connection for longer than this.
   */
  private static final long SURELY_OPEN_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final Fields WEBSOCKET =
      Fields.of("Connection", "Upgrade", "Upgrade", "websocket");
  private static final Pattern COMPRESSED =
      Pattern.compile("(?i)gzip|deflate|compress|\\bbr\\b|zstd");

  private final Channel channel;
  private final Pool.Berth berth;
  private final @Nullable Parent parent;
  private final IdleWatch watch;
  private @Nullable Http1Parser parser;
  private @Nullable Fetch fetch;
  private boolean inBody;
  private boolean endsWithClose;
  private boolean keepAlive;
  private long idleSince;

  private Http1Origin(Channel channel, Pool.Berth berth, @Nullable Parent parent) {
    this.channel = channel;
    this.berth = berth;
    this.parent = parent;
    this.watch = new IdleWatch(channel, this::silent);
  }

  static Connection open(Parked origin, Pool.Berth berth, @Nullable Parent parent) {
    Http1Origin connection = new Http1Origin(origin.channel(), berth, parent);
    // A failed upload must not close the channel before an early response has been read.
    origin.channel().config().setAutoClose(false);
    origin.resume(connection);
    return connection;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    parser = Http1Parser.forResponses(context, () -> fetch != null && fetch.isHead());
  }

  @Override
  public boolean accepts(Fetch next) {
    return channel.isActive()
        && (next.repeatable() || System.nanoTime() - idleSince < SURELY_OPEN_NANOS);
  }

  @Override
  public void send(Fetch next) {
    berth.leave(this);
    if (!channel.isActive()) {
      next.broke("closed the connection without answering");
      return;
    }
    fetch = next;
    next.cancelWith(this::unwanted);
    watch.start(berth.timeouts().readTimeout());
    Url url = next.request().url();
    channel.write(
        Http1Head.request(
            channel.alloc(),
            next.request().method(),
            parent == null ? url.target() : url.text(),
            Fields.of("Host", url.authority()),
            next.fields(),
            next.isUpgrade() ? WEBSOCKET : next.http1Framing(),
            parent == null ? Fields.EMPTY : parent.credentials()));
    next.upload(channel, false, watch);
  }

  @Override
  public void retire() {
    berth.leave(this);
    channel.close();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    Http1Parser input = requireNonNull(parser);
    input.add((ByteBuf) message);
    Fetch current = fetch;
    if (current == null || current.onlyUploads()) {
      lost("sent more than its response");
      return;
    }
    watch.touch();
    current.heard();
    while (current.equals(fetch) && !current.onlyUploads()) {
      HttpObject next = input.next();
      if (next == null) {
        break;
      }
      decoded(current, next);
    }
    current.announce();
  }

  private void decoded(Fetch current, HttpObject next) {
    if (next.decoderResult().isFailure()) {
      ReferenceCountUtil.release(next);
      lost("sent a malformed response: " + Failures.describe(next.decoderResult().cause()));
    } else if (next instanceof HttpResponse response) {
      head(current, response);
    } else if (inBody) {
      current.content(((HttpContent) next).content());
      boolean last = next instanceof LastHttpContent && current.equals(fetch);
      if (last && keepAlive) {
        current.onceUploaded(() -> complete(current));
      } else if (last) {
        complete(current);
      }
    }
  }

  private void head(Fetch current, HttpResponse response) {
    int status = response.status().code();
    Fields fields = Http1Parser.fields(response);
    String coding = fields.get("Transfer-Encoding");
    if (status == 101 && current.isUpgrade() && fields.lists("Upgrade", "websocket")) {
      switchProtocols(current, fields);
    } else if (status < 100 || status == 101 || status > 999) {
      lost("answered with the status " + status);
    } else if (status < 200) {
      current.interim(status, fields);
    } else if (status == 407 && parent != null) {
      unwanted();
      current.fail(parent.wantsCredentials());
    } else if (status == 407) {
      lost(Failures.POSES_AS_PROXY);
    } else if (coding != null && COMPRESSED.matcher(coding).find()) {
      lost("used a transfer coding that was not offered: " + coding);
    } else if (coding != null && fields.has("Content-Length")) {
      lost("sent both Transfer-Encoding and Content-Length");
    } else {
      inBody = true;
      keepAlive = HttpUtil.isKeepAlive(response) && !current.signsConnectionIn();
      endsWithClose =
          !fields.has("Content-Length") && !HttpUtil.isTransferEncodingChunked(response);
      current.head(status, fields, channel.eventLoop(), this);
    }
  }

  private void switchProtocols(Fetch current, Fields fields) {
    fetch = null;
    channel.config().setAutoClose(true).setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
    Parked parked = Parked.park(channel, requireNonNull(parser).takeRest());
    channel.pipeline().remove(this);
    current.switched(fields, parked);
  }

  private void complete(Fetch current) {
    fetch = null;
    inBody = false;
    if (keepAlive && current.uploaded() && requireNonNull(parser).buffered() == 0) {
      idleSince = System.nanoTime();
      watch.start(berth.timeouts().idleTimeout());
      channel.config().setAutoRead(true);
      berth.enter(this);
    } else {
      retire();
    }
    current.end();
  }

  @Override
  public void paused(boolean paused) {
    watch.touch();
    channel.config().setAutoRead(!paused);
  }

  @Override
  public void unwanted() {
    Fetch current = fetch;
    fetch = null;
    berth.leave(this);
    Closing.abruptly(channel);
    if (current != null) {
      current.stopUpload();
    }
  }

  private void silent() {
    Fetch current = fetch;
    if (current == null) {
      retire();
    } else if (channel.config().isAutoRead() && !current.awaitsClient()) {
      unwanted();
      current.timedOut();
    }
  }

  /** Over TLS only the closure alert ends a body of unstated length (RFC 9112, section 9.8). */
  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof SslCloseCompletionEvent closure) {
      closed(closure.isSuccess());
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    closed(true);
  }

  private void closed(boolean cleanly) {
    if (fetch != null && inBody && endsWithClose && cleanly) {
      keepAlive = false;
      complete(fetch);
    } else {
      lost("closed the connection " + (inBody ? "within the body" : "without answering"));
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    lost("broke off: " + Failures.describe(cause));
    Closing.after(context, cause);
  }

  private void lost(String how) {
    Fetch current = fetch;
    unwanted();
    if (current != null) {
      current.broke(how);
    }
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    watch.stop();
    requireNonNull(parser).takeRest().release();
  }
}
