package io.whittle.proxy.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.whittle.cache.http.Fields;
import java.util.stream.IntStream;

/** Writes the head of an HTTP/1.1 message from fields that are already encoded. */
public final class Http1Head {
  private static final byte[][] STATUS_LINES =
      IntStream.range(0, 1000).mapToObj(Http1Head::statusLine).toArray(byte[][]::new);
  private static final short CRLF = '\r' << 8 | '\n';

  private Http1Head() {}

  public static ByteBuf response(ByteBufAllocator allocator, int status, Fields... groups) {
    return head(allocator, STATUS_LINES[status], groups);
  }

  public static ByteBuf request(
      ByteBufAllocator allocator, String method, String target, Fields... groups) {
    return head(allocator, (method + " " + target + " HTTP/1.1\r\n").getBytes(ISO_8859_1), groups);
  }

  private static ByteBuf head(ByteBufAllocator allocator, byte[] line, Fields[] groups) {
    int size = line.length + 2;
    for (Fields group : groups) {
      size += group.http1().length;
    }
    ByteBuf head = allocator.ioBuffer(size).writeBytes(line);
    for (Fields group : groups) {
      head.writeBytes(group.http1());
    }
    return head.writeShort(CRLF);
  }

  private static byte[] statusLine(int status) {
    return ("HTTP/1.1 " + HttpResponseStatus.valueOf(status) + "\r\n").getBytes(US_ASCII);
  }
}
