package io.whittle.proxy.net;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.handler.codec.http2.DefaultHttp2DataFrame;
import java.nio.ByteBuffer;

/** How the bytes of a body go onto a channel. */
public enum Framing {
  /** As they are: the length was stated, or closing will mark the end. */
  PLAIN,
  CHUNKED,
  HTTP2;

  private static final ByteBuf CHUNK_END = constant("\r\n");
  private static final ByteBuf LAST_CHUNK = constant("0\r\n\r\n");

  /** Takes over the bytes, which may be none if they are the last. Does not flush. */
  public ChannelFuture write(Channel channel, ByteBuf bytes, boolean last) {
    return switch (this) {
      case PLAIN -> channel.write(bytes);
      case CHUNKED -> writeChunk(channel, bytes, last);
      case HTTP2 -> channel.write(new DefaultHttp2DataFrame(bytes, last));
    };
  }

  private static ChannelFuture writeChunk(Channel channel, ByteBuf bytes, boolean last) {
    if (!bytes.isReadable()) {
      bytes.release();
      return channel.write(last ? LAST_CHUNK.duplicate() : Unpooled.EMPTY_BUFFER);
    }
    String size = Integer.toHexString(bytes.readableBytes()) + "\r\n";
    channel.write(ByteBufUtil.writeAscii(channel.alloc(), size));
    channel.write(bytes);
    ChannelFuture written = channel.write(CHUNK_END.duplicate());
    return last ? channel.write(LAST_CHUNK.duplicate()) : written;
  }

  private static ByteBuf constant(String text) {
    ByteBuffer bytes = ByteBuffer.allocateDirect(text.length()).put(text.getBytes(US_ASCII)).flip();
    return Unpooled.unreleasableBuffer(Unpooled.wrappedBuffer(bytes)).asReadOnly();
  }
}
