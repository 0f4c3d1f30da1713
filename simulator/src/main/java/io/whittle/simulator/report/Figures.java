package io.whittle.simulator.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers as tables and charts show them, the same in every locale. */
public final class Figures {
  private static final List<String> UNITS = List.of("B", "KB", "MB", "GB", "TB");

  private Figures() {}

  /** Such as 12,345. */
  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Such as 12.3% for 0.123. */
  public static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", share * 100);
  }

  /** Four significant digits at most, and no exponent. */
  public static String brief(double value) {
    return significant(value, 4);
  }

  /** In powers of 1,024, as settings are, such as 32 MB. */
  public static String bytes(long bytes) {
    double value = (double) bytes;
    int unit = 0;
    for (; value >= 999.5 && unit < UNITS.size() - 1; unit++) {
      value /= 1024;
    }
    return significant(value, 3) + " " + UNITS.get(unit);
  }

  private static String significant(double value, int digits) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(digits))
        .stripTrailingZeros()
        .toPlainString();
  }
}
