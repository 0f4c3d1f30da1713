package io.whittle.proxy.net;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelOutboundInvoker;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http2.DefaultHttp2DataFrame;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameStreamException;
import io.netty.handler.codec.http2.Http2ResetFrame;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The ways to end a connection, be it a socket or a tunnel's HTTP/2 stream. */
public final class Closing {
  private static final Logger LOG = LoggerFactory.getLogger(Closing.class);

  private Closing() {}

  /** Closes after an exception. What a peer can cause at will is not worth a warning. */
  public static void after(ChannelHandlerContext context, Throwable cause) {
    boolean peersDoing =
        cause instanceof IOException
            || cause instanceof DecoderException
            || cause instanceof Http2Exception
            || cause instanceof Http2FrameStreamException;
    if (peersDoing) {
      LOG.debug("Closing {}: {}", context.channel(), cause.toString());
    } else {
      LOG.warn("Closing {} after an unexpected error", context.channel(), cause);
    }
    abruptly(context.channel());
  }

  /** Closes once everything written has gone out. */
  public static void whenFlushed(Channel channel) {
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
  }

  /**
   * The same for one end of a tunnel whose other end broke. A stream is reset (RFC 9113, section
   * 8.5). A socket is not, since that would destroy what the kernel has yet to send.
   */
  public static void asBroken(Channel channel) {
    if (channel instanceof Http2StreamChannel) {
      Http2ResetFrame reset = new DefaultHttp2ResetFrame(Http2Error.CONNECT_ERROR);
      channel
          .writeAndFlush(Unpooled.EMPTY_BUFFER)
          .addListener(flushed -> beneathHandlers(channel).writeAndFlush(reset));
    } else {
      whenFlushed(channel);
    }
  }

  /** Closes at once, without the farewell of TLS or HTTP/2 that would vouch for what was sent. */
  public static void abruptly(Channel channel) {
    beneathHandlers(channel).close();
  }

  /** Closes so that even a peer that reads until the close sees an error. */
  public static void reset(Channel channel) {
    if (channel instanceof DuplexChannel && channel.isOpen()) {
      channel.config().setOption(ChannelOption.SO_LINGER, 0);
    }
    abruptly(channel);
  }

  /** Ends the output once everything written has gone out, and leaves the input open. */
  public static ChannelFuture output(Channel channel) {
    ChannelPromise ended = channel.newPromise();
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(flushed -> endOutput(channel, ended));
    return ended;
  }

  private static void endOutput(Channel channel, ChannelPromise ended) {
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    ChannelFuture notified = tls == null ? channel.newSucceededFuture() : tls.closeOutbound();
    notified.addListener(
        sent -> {
          if (channel instanceof DuplexChannel socket) {
            socket.shutdownOutput(ended);
          } else {
            beneathHandlers(channel).writeAndFlush(new DefaultHttp2DataFrame(true), ended);
          }
        });
  }

  private static ChannelOutboundInvoker beneathHandlers(Channel channel) {
    ChannelHandlerContext first = channel.pipeline().firstContext();
    return first == null ? channel : first;
  }
}
