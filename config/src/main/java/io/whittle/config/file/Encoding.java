package io.whittle.config.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Finds a file's encoding from its first bytes, as YAML 1.2 does in section 5.2. */
final class Encoding {
  private static final char BYTE_ORDER_MARK = 0xfeff;
  private static final char REPLACEMENT = 0xfffd;

  private Encoding() {}

  /**
   * Bytes that are not valid become U+FFFD. That is harmless in a comment, where an old editor's
   * accents usually are, and {@link #damaged} finds it in a value.
   */
  static String decode(byte[] bytes, String name) {
    CharBuffer text = charset(bytes).decode(ByteBuffer.wrap(bytes));
    String decoded = text.toString().replace(String.valueOf(BYTE_ORDER_MARK), "");
    if (decoded.indexOf('\0') >= 0) {
      throw new SettingsException(name, "", "this is not a text file; save it as UTF-8");
    }
    return decoded;
  }

  static boolean damaged(String text) {
    return text.indexOf(REPLACEMENT) >= 0;
  }

  private static Charset charset(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (start.matches("0000feff|000000..")) {
      return Charset.forName("UTF-32BE");
    }
    if (start.matches("fffe0000|..000000")) {
      return Charset.forName("UTF-32LE");
    }
    if (start.matches("(feff|00).*")) {
      return StandardCharsets.UTF_16BE;
    }
    return start.matches("(fffe|..00).*") ? StandardCharsets.UTF_16LE : UTF_8;
  }
}
