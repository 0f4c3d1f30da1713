package io.whittle.transcoder.picture.header;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import java.nio.ByteBuffer;

/** Unsigned and textual reads at a position. A read past the end throws, as a buffer's does. */
final class Bytes {
  private Bytes() {}

  static int u8(ByteBuffer buffer, int at) {
    return Byte.toUnsignedInt(buffer.get(at));
  }

  static int u16(ByteBuffer buffer, int at) {
    return Short.toUnsignedInt(buffer.getShort(at));
  }

  static String text(ByteBuffer buffer, int at, int length) {
    return new String(copy(buffer.slice(at, length)), ISO_8859_1);
  }

  static boolean startsWith(ByteBuffer buffer, String prefix) {
    return buffer.limit() >= prefix.length() && text(buffer, 0, prefix.length()).equals(prefix);
  }

  static ByteBuffer from(ByteBuffer buffer, int at) {
    return buffer.slice(at, buffer.limit() - at);
  }

  static byte[] copy(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.limit()];
    buffer.get(0, bytes);
    return bytes;
  }

  static Refusal cutOff() {
    return new Refusal(Reason.CORRUPT, "the picture is cut off, or a length in it is wrong");
  }
}
