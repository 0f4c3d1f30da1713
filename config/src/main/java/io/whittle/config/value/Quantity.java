package io.whittle.config.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A number and its unit, as in {@code 10 GB} or {@code 1.5s}. */
record Quantity(BigDecimal number, String unit) {
  private static final Pattern FORM = Pattern.compile("(\\d+(?:\\.\\d+)?)\\h*([a-zA-Z]*)");

  static Quantity parse(String text, String example) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      String hint = text.contains(",") ? ", with no comma" : "";
      throw new IllegalArgumentException(
          "\"%s\" is not a number and a unit such as %s%s".formatted(text, example, hint));
    }
    Quantity quantity =
        new Quantity(new BigDecimal(parts.group(1)), parts.group(2).toLowerCase(Locale.ROOT));
    if (quantity.unit.isEmpty() && quantity.number.signum() != 0) {
      throw new IllegalArgumentException(
          "\"%s\" has no unit; write one, as in %s".formatted(text, example));
    }
    return quantity;
  }

  long times(long factor) {
    BigDecimal product = number.multiply(BigDecimal.valueOf(factor));
    if (product.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw new IllegalArgumentException("\"" + number + unit + "\" is too large");
    }
    return product.setScale(0, RoundingMode.HALF_UP).longValue();
  }
}
