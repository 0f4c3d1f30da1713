package io.whittle.simulator.trace;

import java.util.ArrayList;
import java.util.List;

/** Cuts lines into fields and reads numbers from them. */
final class Columns {
  /** As a separator: any run of spaces and tabs. */
  static final char BLANKS = ' ';

  /** A terabyte: sums of larger sizes could overflow. */
  private static final long MOST_BYTES = 1L << 40;

  private static final int MOST_DIGITS = 18;
  private static final int LONGEST_QUOTE = 40;

  private Columns() {}

  /** A field may stand in double quotes, and then may hold the separator. */
  static List<String> split(String line, char separator) {
    List<String> fields = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int i = 0; i <= line.length(); i++) {
      char character = i < line.length() ? line.charAt(i) : separator;
      if (character == '"' && line.charAt(start) == '"') {
        quoted = !quoted;
      }
      boolean separates = character == separator || (separator == BLANKS && character == '\t');
      if (i == line.length() || (separates && !quoted)) {
        if (i > start || separator != BLANKS) {
          fields.add(unquote(line.substring(start, i).strip()));
        }
        start = i + 1;
      }
    }
    return fields;
  }

  static long bytes(String name, String field) {
    long bytes = wholeNumber(name, field);
    if (bytes > MOST_BYTES) {
      throw new IllegalArgumentException("the " + name + " " + field + " is more than a terabyte");
    }
    return bytes;
  }

  /** Takes "12.0", as tools that know only floating point write it. "12.000" could be thousands. */
  static long wholeNumber(String name, String text) {
    String field = text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    boolean sound = !field.isEmpty() && field.length() <= MOST_DIGITS;
    for (int i = 0; sound && i < field.length(); i++) {
      sound = field.charAt(i) >= '0' && field.charAt(i) <= '9';
    }
    if (!sound) {
      throw new IllegalArgumentException(
          "the " + name + " must be a whole number in plain digits, not " + quote(field));
    }
    return Long.parseLong(field);
  }

  /** Short, and free of anything that a terminal would act on. */
  static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return '"' + shown.replaceAll("[^ -~]", "?") + '"';
  }

  private static String unquote(String field) {
    boolean quoted = field.length() > 1 && field.startsWith("\"") && field.endsWith("\"");
    return quoted ? field.substring(1, field.length() - 1).strip() : field;
  }
}
