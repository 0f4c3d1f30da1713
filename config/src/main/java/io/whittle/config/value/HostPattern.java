package io.whittle.config.value;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A set of host names: {@code example.com} is that host, {@code *.example.com} is every host below
 * it, {@code .example.com} is both, as in Squid, and {@code *} is every host.
 */
public record HostPattern(String text) {
  private static final Pattern FORM = Pattern.compile("\\*|(\\*?\\.)?[\\w-]+(\\.[\\w-]+)*");

  public static HostPattern parse(String text) {
    String pattern = text.toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
    if (Addresses.literal(pattern).isPresent()) {
      return new HostPattern(pattern.replaceAll("[\\[\\]]", ""));
    }
    if (!FORM.matcher(pattern).matches()) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a host pattern such as example.com, *.example.com or *");
    }
    return new HostPattern(pattern);
  }

  /** Whether any of the patterns matches the host. */
  public static boolean anyMatches(List<HostPattern> patterns, String host) {
    for (HostPattern pattern : patterns) {
      if (pattern.matches(host)) {
        return true;
      }
    }
    return false;
  }

  /** Case and a final dot make no difference. */
  public boolean matches(String host) {
    int length = host.endsWith(".") ? host.length() - 1 : host.length();
    return switch (text.charAt(0)) {
      case '*' -> endsWith(host, length, 1);
      case '.' -> endsWith(host, length, length == text.length() - 1 ? 1 : 0);
      default -> length == text.length() && endsWith(host, length, 0);
    };
  }

  private boolean endsWith(String host, int hostLength, int from) {
    int length = text.length() - from;
    return host.regionMatches(true, hostLength - length, text, from, length);
  }

  @Override
  public String toString() {
    return text;
  }
}
