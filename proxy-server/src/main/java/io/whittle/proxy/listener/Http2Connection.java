package io.whittle.proxy.listener;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http2.DefaultHttp2WindowUpdateFrame;
import io.netty.handler.codec.http2.Http2CodecUtil;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.util.ReferenceCountUtil;
import io.whittle.config.LimitSettings;
import io.whittle.proxy.net.Closing;
import io.whittle.proxy.net.IdleWatch;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A client's HTTP/2 connection: its limits, its idle time and its graceful end. */
final class Http2Connection extends ChannelInboundHandlerAdapter {
  /** The most of one upload that is held while the origin is slow. */
  private static final int STREAM_WINDOW = 256 * 1024;

  private final Channel channel;
  private final Services services;
  private final Client client;
  private final IdleWatch watch;
  private final Set<Http2Stream> streams = new HashSet<>();
  private final int maxStreams;
  private boolean dismissed;

  private Http2Connection(Channel channel, Services services, Client client) {
    this.channel = channel;
    this.services = services;
    this.client = client;
    this.watch = new IdleWatch(channel, this::silent);
    this.maxStreams = services.limits().streamsPerConnection();
  }

  static void install(Channel channel, Services services, Client client) {
    new Http2Connection(channel, services, client).install();
  }

  private void install() {
    LimitSettings limits = services.limits();
    Http2Settings settings =
        new Http2Settings()
            .maxConcurrentStreams(maxStreams)
            .initialWindowSize(STREAM_WINDOW)
            .maxHeaderListSize(limits.requestLine().bytes() + limits.headers().bytes());
    channel
        .pipeline()
        .addLast(
            new Activity(),
            Http2FrameCodecBuilder.forServer()
                .initialSettings(settings)
                .gracefulShutdownTimeoutMillis(-1)
                .build(),
            new Http2MultiplexHandler(new NewStreams()),
            this);
    // With room for every stream's window, stalled uploads cannot hold up the others.
    channel.writeAndFlush(
        new DefaultHttp2WindowUpdateFrame(
            (int) Math.min(1 << 30, 2L * maxStreams * STREAM_WINDOW)));
    watch.start(client.overLimit() ? limits.headerTime() : limits.idleTime());
  }

  /** Streams that wait for an origin keep the connection; those that wait for the client do not. */
  private void silent() {
    if (streams.isEmpty() && !dismissed) {
      dismissed = true;
      channel.close();
    } else if (streams.stream().allMatch(Http2Stream::awaitsClient)) {
      Closing.reset(channel);
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) {
    ReferenceCountUtil.release(frame);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof Stopping) {
      // The codec sends GOAWAY, and closes after the last stream.
      channel.close();
      List.copyOf(streams).forEach(Http2Stream::stopping);
    } else if (event instanceof ChannelInputShutdownEvent) {
      Closing.abruptly(channel);
    }
  }

  /** The codec answers a protocol error with GOAWAY, and closes by itself. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (Http2CodecUtil.getEmbeddedHttp2Exception(cause) == null) {
      Closing.after(context, cause);
    }
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    watch.stop();
  }

  private final class NewStreams extends ChannelInitializer<Channel> {
    /** Netty enforces the limit only after the client has acknowledged it. */
    @Override
    protected void initChannel(Channel child) {
      Http2Stream stream =
          new Http2Stream(child, services, client, watch, streams.size() >= maxStreams);
      streams.add(stream);
      child.closeFuture().addListener(closed -> streams.remove(stream));
      child.pipeline().addLast(stream);
    }
  }

  private final class Activity extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
      if (!client.overLimit()) {
        watch.touch();
      }
      context.fireChannelRead(bytes);
    }
  }
}
