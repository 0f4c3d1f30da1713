package io.whittle.config.value;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An amount of bytes. Each unit is 1,024 of the one before, as in Squid and nginx. */
public record ByteSize(long bytes) {
  private static final List<String> UNITS = List.of("B", "KB", "MB", "GB", "TB");
  private static final Pattern UNIT = Pattern.compile("(?:b|bytes?)?|([kmgt])i?b?");

  public static ByteSize parse(String text) {
    Quantity quantity = Quantity.parse(text, "512MB or 10GB");
    Matcher unit = UNIT.matcher(quantity.unit());
    if (!unit.matches()) {
      throw new IllegalArgumentException(
          "\"" + text + "\" has an unknown unit; use one of " + String.join(", ", UNITS));
    }
    int power = unit.group(1) == null ? 0 : "kmgt".indexOf(unit.group(1)) + 1;
    return new ByteSize(quantity.times(1L << (10 * power)));
  }

  /** The size for an API that counts in {@code int}, cut off at its greatest value. */
  public int intBytes() {
    return (int) Math.min(bytes, Integer.MAX_VALUE);
  }

  @Override
  public String toString() {
    int power = bytes == 0 ? 0 : Math.min(Long.numberOfTrailingZeros(bytes) / 10, UNITS.size() - 1);
    return (bytes >> (10 * power)) + UNITS.get(power);
  }
}
