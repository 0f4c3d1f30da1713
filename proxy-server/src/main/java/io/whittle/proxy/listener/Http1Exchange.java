package io.whittle.proxy.listener;

import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.LastHttpContent;
import io.whittle.cache.http.Fields;
import io.whittle.proxy.net.Framing;
import io.whittle.proxy.net.Http1Head;
import io.whittle.proxy.net.IdleWatch;
import io.whittle.proxy.net.InboundBody;
import io.whittle.proxy.net.Parked;
import org.jspecify.annotations.Nullable;

/** One request on an {@link Http1Connection}. */
final class Http1Exchange extends ClientExchange {
  private static final Fields CHUNKED = Fields.of("Transfer-Encoding", "chunked");
  private static final Fields CLOSE = Fields.of("Connection", "close");
  private static final Fields KEEP_ALIVE = Fields.of("Connection", "keep-alive");

  private final Http1Connection connection;
  private @Nullable InboundBody upload;
  private boolean requestRead;
  private boolean paused;
  private boolean keepAlive;
  private boolean endsWithClose;

  Http1Exchange(
      Http1Connection connection,
      Channel channel,
      Services services,
      Client client,
      RequestHead head,
      IdleWatch watch) {
    super(channel, services, client, head, watch);
    this.connection = connection;
    // RFC 9112, section 9.3: a proxy keeps no connection with an HTTP/1.0 client, a gateway may.
    boolean oldProxyClient =
        head.protocol().equals("1.0") && client.entrance() instanceof Entrance.Forward;
    this.keepAlive = Http1Syntax.keepsAlive(head) && !oldProxyClient;
  }

  void expectBody(long length) {
    upload = length == 0 ? null : openBody(length);
  }

  boolean requestRead() {
    return requestRead;
  }

  boolean paused() {
    return paused;
  }

  /** Takes over the next piece of the request. */
  void content(HttpContent piece) throws Refusal {
    if (piece.decoderResult().isFailure() || (upload == null && piece.content().isReadable())) {
      piece.release();
      throw Refusal.bad(400, "The framing of the request's body is malformed.");
    }
    requestRead = piece instanceof LastHttpContent;
    if (upload == null) {
      piece.release();
      return;
    }
    upload.add(piece.content());
    if (requestRead) {
      upload.end();
    }
  }

  @Override
  public void paused(boolean full) {
    paused = full;
    connection.regulate();
  }

  @Override
  public boolean sendsFiles() {
    return connection.sendsFiles();
  }

  @Override
  void distrustConnection() {
    keepAlive = false;
  }

  @Override
  void writeInterim(int status, Fields fields) {
    channel().writeAndFlush(Http1Head.response(channel().alloc(), status, fields));
  }

  @Override
  Framing writeHead(int status, Fields fields, Fields extra, long length, boolean hasBody) {
    boolean old = head().protocol().equals("1.0");
    boolean chunked = hasBody && length < 0 && !old;
    endsWithClose = hasBody && length < 0 && old;
    keepAlive &= requestRead && !endsWithClose && !services().stopping().get();
    Fields framing =
        length >= 0
            ? Fields.of("Content-Length", Long.toString(length))
            : chunked ? CHUNKED : Fields.EMPTY;
    Fields persistence = !keepAlive ? CLOSE : old ? KEEP_ALIVE : Fields.EMPTY;
    if (status == 426) {
      persistence = persistence.plus("Connection", "upgrade");
    }
    Fields via = services().via().forResponses();
    channel()
        .write(
            Http1Head.response(channel().alloc(), status, fields, extra, via, framing, persistence),
            channel().voidPromise());
    return chunked ? Framing.CHUNKED : Framing.PLAIN;
  }

  @Override
  Parked writeSwitch(int status, Fields fields) {
    Parked parked = connection.handOver();
    channel().writeAndFlush(Http1Head.response(channel().alloc(), status, fields));
    return parked;
  }

  @Override
  void ended(boolean whole) {
    if (whole) {
      connection.exchangeEnded(keepAlive, requestRead);
    } else {
      connection.breakOff(endsWithClose);
    }
  }
}
