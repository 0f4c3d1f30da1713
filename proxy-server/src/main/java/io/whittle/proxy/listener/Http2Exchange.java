package io.whittle.proxy.listener;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.handler.codec.http2.DefaultHttp2HeadersFrame;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Headers;
import io.whittle.cache.http.Digits;
import io.whittle.cache.http.Fields;
import io.whittle.proxy.net.Closing;
import io.whittle.proxy.net.Framing;
import io.whittle.proxy.net.Http2Fields;
import io.whittle.proxy.net.IdleWatch;
import io.whittle.proxy.net.InboundBody;
import io.whittle.proxy.net.Parked;
import org.jspecify.annotations.Nullable;

/** One request on an {@link Http2Stream}. */
final class Http2Exchange extends ClientExchange {
  private final IdleWatch watch;
  private @Nullable InboundBody upload;
  private @Nullable Parked tunnel;
  private boolean requestRead;

  Http2Exchange(
      Channel stream, Services services, Client client, RequestHead head, IdleWatch watch) {
    super(stream, services, client, head, watch);
    this.watch = watch;
  }

  void expectBody(boolean endOfStream) {
    requestRead = endOfStream;
    long length = Digits.parse(head().fields().get("content-length"));
    upload = endOfStream || length == 0 ? null : openBody(length);
  }

  /** What a client sends before its CONNECT is answered is kept for the tunnel. */
  void expectTunnel(ChannelHandler reader, boolean endOfStream) {
    channel().pipeline().remove(reader).addLast(new StreamBytes());
    tunnel = Parked.park(channel(), Unpooled.EMPTY_BUFFER);
    if (endOfStream) {
      tunnel.endInput();
    }
  }

  /** Takes over the bytes. */
  void content(ByteBuf bytes, boolean last) {
    requestRead = last;
    if (upload == null) {
      bytes.release();
      return;
    }
    upload.add(bytes);
    if (last) {
      upload.end();
    }
  }

  void gone() {
    finish(false);
  }

  @Override
  public void paused(boolean full) {
    watch.touch();
    channel().config().setAutoRead(!full);
  }

  @Override
  public boolean sendsFiles() {
    return false;
  }

  @Override
  void writeInterim(int status, Fields fields) {
    write(status, Http2Fields.headers(fields));
    channel().flush();
  }

  @Override
  Framing writeHead(int status, Fields fields, Fields extra, long length, boolean hasBody) {
    Fields allowed = status == 426 ? fields.without("Upgrade") : fields;
    Http2Headers headers = Http2Fields.headers(allowed, extra, services().via().forResponses());
    write(status, length < 0 ? headers : headers.setLong("content-length", length));
    return Framing.HTTP2;
  }

  @Override
  Parked writeSwitch(int status, Fields fields) {
    writeInterim(status, fields);
    return requireNonNull(tunnel);
  }

  private void write(int status, Http2Headers headers) {
    channel().write(new DefaultHttp2HeadersFrame(headers.status(Integer.toString(status))));
  }

  /** After a whole response, a reset without error stops the upload (RFC 9113, section 8.1). */
  @Override
  void ended(boolean whole) {
    if (channel().isActive() && !(whole && requestRead)) {
      Http2Error error = whole ? Http2Error.NO_ERROR : Http2Error.INTERNAL_ERROR;
      channel()
          .writeAndFlush(new DefaultHttp2ResetFrame(error))
          .addListener(sent -> Closing.abruptly(channel()));
    }
  }
}
