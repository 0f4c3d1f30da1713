package io.whittle.proxy.observe;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** ASCII text under construction, with the escapes that keep a client's text on its one line. */
final class LineBuffer {
  private static final byte[] HEX = "0123456789abcdef".getBytes(US_ASCII);
  private static final boolean[] PLAIN_IN_JSON = new boolean[256];

  static {
    for (char c = ' '; c < 127; c++) {
      PLAIN_IN_JSON[c] = c != '"' && c != '\\';
    }
  }

  private byte[] bytes = new byte[1 << 16];
  private int size;

  int size() {
    return size;
  }

  /** The text so far, after which the buffer is empty. */
  byte[] take() {
    byte[] taken = Arrays.copyOf(bytes, size);
    size = 0;
    return taken;
  }

  /** Whittle's own text, which needs no escapes. */
  @SuppressWarnings("deprecation") // This getBytes is right for ASCII, and is one array copy.
  LineBuffer raw(String ascii) {
    reserve(ascii.length());
    ascii.getBytes(0, ascii.length(), bytes, size);
    size += ascii.length();
    return this;
  }

  LineBuffer number(long value) {
    return raw(Long.toString(value));
  }

  /** A count of thousandths as a decimal fraction. */
  LineBuffer thousandths(long value) {
    int fraction = (int) (Math.max(0, value) % 1000);
    number(Math.max(0, value) / 1000).reserve(4);
    bytes[size++] = '.';
    bytes[size++] = HEX[fraction / 100];
    bytes[size++] = HEX[fraction / 10 % 10];
    bytes[size++] = HEX[fraction % 10];
    return this;
  }

  LineBuffer hex(long value, int digits) {
    reserve(digits);
    for (int shift = 4 * (digits - 1); shift >= 0; shift -= 4) {
      bytes[size++] = HEX[(int) (value >>> shift) & 15];
    }
    return this;
  }

  /** A JSON string with its quotes. */
  LineBuffer json(String text) {
    int plain = 0;
    while (plain < text.length() && plainInJson(text.charAt(plain))) {
      plain++;
    }
    raw("\"").raw(text.substring(0, plain));
    for (int i = plain; i < text.length(); i++) {
      char c = text.charAt(i);
      if (plainInJson(c)) {
        put(c);
      } else {
        raw("\\u").hex(c, 4);
      }
    }
    return raw("\"");
  }

  /** One field of a line whose fields are separated by spaces, or a dash for none. */
  LineBuffer word(@Nullable String text) {
    if (text == null || text.isEmpty()) {
      return raw("-");
    }
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c > ' ' && c < 127) {
        put(c);
      } else {
        raw("%").hex(c, 2);
      }
    }
    return this;
  }

  private static boolean plainInJson(char c) {
    return c < PLAIN_IN_JSON.length && PLAIN_IN_JSON[c];
  }

  private void put(char c) {
    reserve(1);
    bytes[size++] = (byte) c;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }
}
