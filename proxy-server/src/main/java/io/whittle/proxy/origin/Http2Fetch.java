package io.whittle.proxy.origin;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http2.DefaultHttp2HeadersFrame;
import io.netty.handler.codec.http2.Http2DataFrame;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2HeadersFrame;
import io.netty.util.ReferenceCountUtil;
import io.whittle.cache.http.Digits;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import io.whittle.proxy.net.Http2Fields;
import io.whittle.proxy.net.IdleWatch;
import io.whittle.proxy.net.InboundBody;
import java.time.Duration;
import java.util.stream.IntStream;

/** One request on a stream of an {@link Http2Origin}. */
final class Http2Fetch extends ChannelInboundHandlerAdapter implements InboundBody.Source {
  private final Channel stream;
  private final Fetch fetch;
  private final Runnable distrustConnection;
  private final IdleWatch watch;
  private boolean inBody;
  private boolean over;

  Http2Fetch(Channel stream, Fetch fetch, Runnable distrustConnection) {
    this.stream = stream;
    this.fetch = fetch;
    this.distrustConnection = distrustConnection;
    this.watch = new IdleWatch(stream, this::silent);
  }

  void start(Duration readTimeout) {
    stream.pipeline().addLast(this);
    fetch.cancelWith(this::unwanted);
    watch.start(readTimeout);
    Url url = fetch.request().url();
    Http2Headers headers =
        Http2Fields.headers(fetch.fields())
            .method(fetch.request().method())
            .scheme("https")
            .authority(url.authority())
            .path(url.target());
    stream.write(new DefaultHttp2HeadersFrame(headers, !fetch.hasBody()));
    fetch.upload(stream, true, watch);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) {
    watch.touch();
    if (!over && frame instanceof Http2HeadersFrame headers) {
      fetch.heard();
      if (!inBody) {
        head(headers.headers());
      }
      endIf(headers.isEndStream());
    } else if (!over && inBody && frame instanceof Http2DataFrame data) {
      fetch.content(data.content());
      endIf(data.isEndStream());
    } else {
      ReferenceCountUtil.release(frame);
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    fetch.announce();
  }

  private void head(Http2Headers headers) {
    long status = Digits.parse(String.valueOf(headers.status()));
    Fields fields = Http2Fields.of(headers);
    if (status < 100 || status == 101 || status > 999) {
      lost("answered with the status " + headers.status());
    } else if (IntStream.range(0, fields.size()).anyMatch(i -> breaksLine(fields.value(i)))) {
      lost("sent a field with a line break or NUL in it");
    } else if (status == 407) {
      lost(Failures.POSES_AS_PROXY);
    } else if (status < 200) {
      fetch.interim((int) status, fields);
    } else {
      inBody = true;
      fetch.head((int) status, fields, stream.eventLoop(), this);
    }
  }

  /** RFC 9113, section 8.2.1. */
  private static boolean breaksLine(String value) {
    return value.indexOf('\r') >= 0 || value.indexOf('\n') >= 0 || value.indexOf(0) >= 0;
  }

  private void endIf(boolean last) {
    if (last && inBody && !over) {
      fetch.onceUploaded(this::complete);
    }
  }

  private void complete() {
    over = true;
    fetch.end();
    // Netty closes a stream that both sides have ended; closing it here would send a reset.
    if (!fetch.uploaded()) {
      stream.close();
    }
  }

  @Override
  public void paused(boolean paused) {
    watch.touch();
    stream.config().setAutoRead(!paused);
  }

  @Override
  public void unwanted() {
    over = true;
    stream.close();
    fetch.stopUpload();
  }

  private void silent() {
    if (stream.config().isAutoRead() && !fetch.awaitsClient()) {
      distrustConnection.run();
      unwanted();
      fetch.timedOut();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    lost("closed the stream " + (inBody ? "within the body" : "without answering"));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    lost("broke off: " + Failures.describe(cause));
  }

  private void lost(String how) {
    if (!over) {
      unwanted();
      fetch.broke(how);
    }
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    watch.stop();
  }
}
