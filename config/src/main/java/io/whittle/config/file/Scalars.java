package io.whittle.config.file;

import static java.util.Objects.requireNonNull;

import io.whittle.config.Key;
import io.whittle.config.value.Addresses;
import io.whittle.config.value.ByteSize;
import io.whittle.config.value.Durations;
import java.lang.reflect.InvocationTargetException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * Reads and prints single values. A type that is not named here needs a public static {@code
 * parse(String)} that throws IllegalArgumentException, and a {@code toString} to match.
 */
final class Scalars {
  private final Locations locations;

  Scalars(Locations locations) {
    this.locations = locations;
  }

  Object parse(Class<?> type, Key key, Node.Scalar scalar) {
    if (scalar.text().isEmpty()) {
      throw new IllegalArgumentException("the value is empty; remove the key to get the default");
    }
    if (scalar.text().matches("(?s)[\u2018\u201c\u201e].*")) {
      throw new IllegalArgumentException("the value is in curly quotes; use straight ones");
    }
    Object value = type == Path.class ? locations.resolve(scalar) : convert(type, scalar.text());
    checkRange(value, key);
    return value;
  }

  static String format(Object value) {
    if (value instanceof Enum<?> constant) {
      return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
    if (value instanceof Duration duration) {
      return Durations.format(duration);
    }
    if (value instanceof InetAddress address) {
      return Addresses.format(address);
    }
    if (value instanceof Double number) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    return value.toString();
  }

  static List<String> choices(Class<?> type) {
    return Arrays.stream(type.getEnumConstants()).map(Scalars::format).toList();
  }

  private static Object convert(Class<?> type, String text) {
    if (type == String.class) {
      return text;
    }
    if (type == int.class || type == Integer.class) {
      return Integer.valueOf(number(text, "-?\\d{1,9}", "a whole number of up to nine digits"));
    }
    if (type == long.class) {
      return Long.valueOf(number(text, "-?\\d{1,18}", "a whole number"));
    }
    if (type == double.class || type == Double.class) {
      return Double.valueOf(number(text, "-?(\\d+\\.?\\d*|\\.\\d+)", "a number such as 0.5"));
    }
    if (type == boolean.class) {
      return truth(text);
    }
    if (type == Duration.class) {
      return Durations.parse(text);
    }
    if (type == InetAddress.class) {
      return Addresses.parse(text);
    }
    if (type == URI.class) {
      return url(text);
    }
    return type.isEnum() ? constant(type, text) : selfParsed(type, text);
  }

  private static String number(String text, String form, String expected) {
    if (!text.matches(form)) {
      throw new IllegalArgumentException("\"" + text + "\" is not " + expected);
    }
    return text;
  }

  private static boolean truth(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw new IllegalArgumentException("\"" + text + "\" is neither true nor false");
    };
  }

  /** The message leaves the text out, since a URL may hold a password. */
  private static URI url(String text) {
    String expected = "expected a URL with a scheme and a host, such as http://host:3128";
    int colon = Math.max(0, text.indexOf("://"));
    try {
      URI url = new URI(text.substring(0, colon).toLowerCase(Locale.ROOT) + text.substring(colon));
      if (url.getScheme() == null || url.getHost() == null || url.getPort() > 65535) {
        throw new IllegalArgumentException(expected);
      }
      return url;
    } catch (URISyntaxException malformed) {
      throw new IllegalArgumentException(expected, malformed);
    }
  }

  private static Object constant(Class<?> type, String text) {
    List<String> choices = choices(type);
    int index = choices.indexOf(text.toLowerCase(Locale.ROOT).replaceAll("[_ ]", "-"));
    if (index < 0) {
      throw new IllegalArgumentException(Spelling.unknownChoice(text, choices));
    }
    return type.getEnumConstants()[index];
  }

  private static Object selfParsed(Class<?> type, String text) {
    try {
      return type.getMethod("parse", String.class).invoke(null, text);
    } catch (InvocationTargetException thrown) {
      throw new IllegalArgumentException(requireNonNull(thrown.getCause()).getMessage(), thrown);
    } catch (ReflectiveOperationException failure) {
      throw new LinkageError(type + " cannot be a setting", failure);
    }
  }

  private static void checkRange(Object value, Key key) {
    if (value instanceof Number number) {
      checkRange(number.doubleValue(), key, bound -> bound);
    } else if (value instanceof ByteSize size) {
      checkRange((double) size.bytes(), key, bound -> new ByteSize(bound.longValue()));
    } else if (value instanceof Duration time) {
      checkRange((double) time.toMillis(), key, bound -> Duration.ofMillis(bound.longValue()));
    }
  }

  private static void checkRange(double amount, Key key, Function<Double, Object> inUnits) {
    if (amount < key.min()) {
      throw new IllegalArgumentException("must be at least " + format(inUnits.apply(key.min())));
    }
    if (amount > key.max()) {
      throw new IllegalArgumentException("must be at most " + format(inUnits.apply(key.max())));
    }
  }
}
