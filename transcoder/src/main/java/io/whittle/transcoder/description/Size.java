package io.whittle.transcoder.description;

/** A picture size that a description states. Either side is 0 when it is not stated. */
record Size(long width, long height) {
  static final Size UNKNOWN = new Size(0, 0);

  /** Reads the form {@code 1280x720}. */
  static Size parse(String resolution) {
    String[] sides = resolution.split("[xX]", -1);
    return sides.length == 2 ? of(sides[0], sides[1]) : UNKNOWN;
  }

  static Size of(String width, String height) {
    return new Size(number(width), number(height));
  }

  /** An unsigned decimal, or 0 for anything else. */
  static long number(String text) {
    String digits = text.strip();
    return digits.matches("[0-9]{1,12}") ? Long.parseLong(digits) : 0;
  }

  /** The shorter of the stated sides, or 0. */
  long shortSide() {
    return width > 0 && height > 0 ? Math.min(width, height) : Math.max(width, height);
  }
}
