package io.whittle.proxy.listener;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpHeaderValidationUtil;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2DataFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2HeadersFrame;
import io.netty.util.ReferenceCountUtil;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import io.whittle.proxy.net.Closing;
import io.whittle.proxy.net.Http2Fields;
import io.whittle.proxy.net.IdleWatch;
import io.whittle.proxy.net.Loops;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads one request from a stream of an {@link Http2Connection}. */
final class Http2Stream extends ChannelInboundHandlerAdapter {
  private static final RequestHead UNREADABLE_HEAD =
      new RequestHead("HEAD", "-", null, "2", Fields.EMPTY);

  private final Channel stream;
  private final Services services;
  private final Client client;
  private final IdleWatch watch;
  private final boolean oneTooMany;
  private @Nullable Http2Exchange exchange;

  /** The head of a GET or HEAD, until the next frame tells whether a body follows it. */
  private @Nullable Http2Headers undecided;

  Http2Stream(
      Channel stream, Services services, Client client, IdleWatch watch, boolean oneTooMany) {
    this.stream = stream;
    this.services = services;
    this.client = client;
    this.watch = watch;
    this.oneTooMany = oneTooMany;
  }

  /** A tunnel has an idle time of its own. */
  boolean awaitsClient() {
    return exchange == null
        ? undecided != null
        : !exchange.head().isConnect() && exchange.awaitsClient();
  }

  void stopping() {
    stream.pipeline().fireUserEventTriggered(Stopping.EVENT);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) {
    if (exchange == null && undecided != null) {
      boolean bodiless =
          !(frame instanceof Http2DataFrame data)
              || (data.isEndStream() && !data.content().isReadable());
      begin(undecided, bodiless);
    }
    if (oneTooMany) {
      ReferenceCountUtil.release(frame);
      stream.writeAndFlush(new DefaultHttp2ResetFrame(Http2Error.REFUSED_STREAM));
    } else if (exchange == null && frame instanceof Http2HeadersFrame headers) {
      if (headers.isEndStream() || !seldomHasBody(headers.headers())) {
        begin(headers.headers(), headers.isEndStream());
      } else {
        undecided = headers.headers();
      }
    } else if (exchange != null && frame instanceof Http2DataFrame data) {
      exchange.content(data.content(), data.isEndStream());
    } else if (exchange != null && frame instanceof Http2HeadersFrame trailers) {
      exchange.content(Unpooled.EMPTY_BUFFER, trailers.isEndStream());
    } else {
      ReferenceCountUtil.release(frame);
    }
  }

  private static boolean seldomHasBody(Http2Headers headers) {
    String method = Objects.toString(headers.method(), "");
    return (method.equals("GET") || method.equals("HEAD")) && !headers.contains("content-length");
  }

  private void begin(Http2Headers headers, boolean endOfStream) {
    try {
      RequestHead head = head(headers);
      Http2Exchange begun = newExchange(head);
      if (head.isConnect()) {
        begun.expectTunnel(this, endOfStream);
      } else {
        begun.expectBody(endOfStream);
      }
      services.dispatcher().dispatch(begun);
    } catch (Refusal refusal) {
      boolean bodiless = Objects.toString(headers.method(), "").equals("HEAD");
      newExchange(bodiless ? UNREADABLE_HEAD : RequestHead.UNREADABLE).refuse(refusal);
    }
  }

  private Http2Exchange newExchange(RequestHead head) {
    Http2Exchange created = new Http2Exchange(stream, services, client, head, watch);
    exchange = created;
    // Deferred, because a stream that ends well closes just before its last write is reported.
    stream
        .closeFuture()
        .addListener(closed -> Loops.execute(stream.eventLoop(), created::gone, created::gone));
    return created;
  }

  /** RFC 9113, sections 8.2.1 and 8.3.1. What passes may be written into an HTTP/1 head. */
  private RequestHead head(Http2Headers headers) throws Refusal {
    Fields fields = Http2Fields.of(headers);
    String method = Objects.toString(headers.method(), "");
    String host = Objects.toString(headers.authority(), fields.get("host"));
    if (method.isEmpty() || HttpHeaderValidationUtil.validateToken(method) >= 0 || host == null) {
      throw Refusal.bad(400, "The request lacks a valid :method or :authority.");
    }
    String scheme = Objects.toString(headers.scheme(), "").toLowerCase(Locale.ROOT);
    boolean secure = !scheme.equals("http");
    String other = fields.get("host");
    if (other != null
        && !Url.at(secure, host, "/")
            .map(Url::text)
            .equals(Url.at(secure, other, "/").map(Url::text))) {
      throw Refusal.bad(400, "Host and :authority differ.");
    }
    for (int i = 0; i < fields.size(); i++) {
      String value = fields.value(i);
      if (HttpHeaderValidationUtil.validateValidHeaderValue(value) >= 0
          || value.endsWith(" ")
          || value.endsWith("\t")) {
        throw Refusal.bad(400, "A field's value has a character that is not allowed.");
      }
    }
    boolean connect = method.equals("CONNECT");
    if (connect && (headers.scheme() != null || headers.path() != null)) {
      throw Refusal.bad(400, "CONNECT can have neither :scheme nor :path.");
    }
    String target = connect ? host : target(scheme, host, Objects.toString(headers.path(), ""));
    return new RequestHead(method, target, host, "2", fields);
  }

  private String target(String scheme, String host, String path) throws Refusal {
    boolean plain = scheme.equals("http");
    if (!(plain || scheme.equals("https")) || Url.at(true, host, path).isEmpty()) {
      throw Refusal.bad(400, "The request lacks a valid :scheme, :authority or :path.");
    }
    if (path.length() > services.limits().requestLine().bytes()) {
      throw Refusal.bad(414, "The path is longer than limits.request-line.");
    }
    boolean whole = plain || client.entrance() instanceof Entrance.Forward;
    return whole && !path.equals("*") ? scheme + "://" + host + path : path;
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Closing.after(context, cause);
  }
}
