package io.whittle.config.value;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** IP addresses in text. A name is never looked up. */
public final class Addresses {
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern V4 = Pattern.compile(OCTET + "(?:\\." + OCTET + "){3}");
  private static final Pattern V6 = Pattern.compile("\\[?([0-9a-fA-F]*:[0-9a-fA-F:.]+)]?");

  private Addresses() {}

  /** Empty unless the text is a dotted quad or an IPv6 address, with or without brackets. */
  public static Optional<InetAddress> literal(String text) {
    Matcher v6 = V6.matcher(text);
    try {
      if (v6.matches()) {
        return Optional.of(InetAddress.getByName("[" + v6.group(1) + "]"));
      }
      return V4.matcher(text).matches()
          ? Optional.of(InetAddress.getByName(text))
          : Optional.empty();
    } catch (UnknownHostException malformed) {
      return Optional.empty();
    }
  }

  public static InetAddress parse(String text) {
    return literal(text)
        .orElseThrow(() -> new IllegalArgumentException("\"" + text + "\" is not an IP address"));
  }

  /** With the first run of zero groups of an IPv6 address left out. */
  public static String format(InetAddress address) {
    return address.getHostAddress().replaceFirst("(^|:)0(:0)+(:|$)", "::");
  }
}
