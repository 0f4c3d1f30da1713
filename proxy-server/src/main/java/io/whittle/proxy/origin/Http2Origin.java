package io.whittle.proxy.origin;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http2.DefaultHttp2WindowUpdateFrame;
import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2StreamChannelBootstrap;
import io.netty.util.ReferenceCountUtil;
import io.whittle.proxy.net.Closing;
import io.whittle.proxy.net.IdleWatch;
import io.whittle.proxy.net.Parked;

/** An HTTP/2 connection to an origin, which stays in the pool while it carries requests. */
final class Http2Origin extends ChannelInboundHandlerAdapter implements Connection {
  private static final int MAX_STREAMS = 100;
  private static final int MAX_HEAD = 256 * 1024;

  /** The most that is held for one slow client, and enough for a link with a long delay. */
  private static final int STREAM_WINDOW = 1024 * 1024;

  private final Channel channel;
  private final Pool.Berth berth;
  private final Http2Connection state;
  private final IdleWatch watch;
  private int streams;
  private boolean retired;

  private Http2Origin(Channel channel, Pool.Berth berth, Http2Connection state) {
    this.channel = channel;
    this.berth = berth;
    this.state = state;
    this.watch = new IdleWatch(channel, this::silent);
  }

  static Connection open(Parked origin, Pool.Berth berth) {
    Http2Settings settings =
        new Http2Settings()
            .pushEnabled(false)
            .initialWindowSize(STREAM_WINDOW)
            .maxHeaderListSize(MAX_HEAD);
    Http2FrameCodec codec =
        Http2FrameCodecBuilder.forClient()
            .initialSettings(settings)
            .gracefulShutdownTimeoutMillis(0)
            .build();
    Http2Origin connection = new Http2Origin(origin.channel(), berth, codec.connection());
    origin.resume(codec, new Http2MultiplexHandler(new ChannelInboundHandlerAdapter()), connection);
    return connection;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    // With room for every stream's window, stalled streams cannot hold up the others.
    context.write(new DefaultHttp2WindowUpdateFrame(2 * MAX_STREAMS * STREAM_WINDOW));
    watch.start(berth.timeouts().idleTimeout());
  }

  @Override
  public boolean accepts(Fetch fetch) {
    return channel.isActive()
        && streams < MAX_STREAMS
        && !state.goAwayReceived()
        && state.local().canOpenStream();
  }

  @Override
  public void send(Fetch fetch) {
    streams++;
    berth.leave(this);
    berth.enter(this);
    var opening = new Http2StreamChannelBootstrap(channel).open();
    opening.addListener(
        opened -> {
          if (opening.isSuccess()) {
            Channel stream = opening.getNow();
            stream.closeFuture().addListener(closed -> streamClosed());
            new Http2Fetch(stream, fetch, this::retire).start(berth.timeouts().readTimeout());
          } else {
            streamClosed();
            fetch.broke("closed the connection without answering");
          }
        });
  }

  private void streamClosed() {
    watch.touch();
    if (--streams == 0 && (retired || state.goAwayReceived())) {
      retire();
    }
  }

  @Override
  public void retire() {
    retired = true;
    berth.leave(this);
    if (streams == 0) {
      channel.close();
    }
  }

  private void silent() {
    if (streams == 0) {
      retire();
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) {
    ReferenceCountUtil.release(frame);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Closing.after(context, cause);
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    watch.stop();
    berth.leave(this);
  }
}
