package io.whittle.cache.http;

import org.jspecify.annotations.Nullable;

/** HTTP's unsigned decimal numbers, which allow no sign, space or fraction. */
public final class Digits {
  /** Larger numbers count as this one, which leaves room to add and to scale to milliseconds. */
  private static final long MAX = 1L << 52;

  private Digits() {}

  /** The number, or -1 when the text is missing or is not one. */
  public static long parse(@Nullable String text) {
    if (text == null || text.isEmpty()) {
      return -1;
    }
    long value = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < '0' || c > '9') {
        return -1;
      }
      value = Math.min(MAX, value * 10 + (c - '0'));
    }
    return value;
  }
}
