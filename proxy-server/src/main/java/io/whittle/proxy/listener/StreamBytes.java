package io.whittle.proxy.listener;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http2.DefaultHttp2DataFrame;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2DataFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2HeadersFrame;
import io.netty.util.ReferenceCountUtil;

/** Makes the stream of an HTTP/2 CONNECT look like a socket (RFC 9113, section 8.5). */
final class StreamBytes extends ChannelDuplexHandler {
  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) {
    if (frame instanceof Http2DataFrame data) {
      context.fireChannelRead(data.content());
      if (data.isEndStream()) {
        context.fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
      }
    } else if (frame instanceof Http2HeadersFrame) {
      context.writeAndFlush(new DefaultHttp2ResetFrame(Http2Error.PROTOCOL_ERROR));
    } else {
      ReferenceCountUtil.release(frame);
    }
  }

  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    Object frame = message instanceof ByteBuf bytes ? new DefaultHttp2DataFrame(bytes) : message;
    context.write(frame, promise.unvoid());
  }

  @Override
  public void close(ChannelHandlerContext context, ChannelPromise promise) {
    context
        .writeAndFlush(new DefaultHttp2DataFrame(true))
        .addListener(ended -> context.close(promise));
  }
}
