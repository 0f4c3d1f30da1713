package io.whittle.config.value;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where to listen or connect.
 *
 * @param host a name or an address, without the brackets of IPv6
 * @param port 0 to listen on any free port
 */
public record HostPort(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(?:\\[([0-9a-fA-F:.]+)]|([\\w.-]+)):(\\d{1,5})");

  public static HostPort parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(3)) > 65535) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a host and a port such as 127.0.0.1:3128 or \"[::]:3128\"");
    }
    String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
    return new HostPort(host.toLowerCase(Locale.ROOT), Integer.parseInt(parts.group(3)));
  }

  public static HostPort of(InetSocketAddress address) {
    return new HostPort(Addresses.format(address.getAddress()), address.getPort());
  }

  /** Looks a name up, so it may block. */
  public InetSocketAddress resolve() {
    return new InetSocketAddress(host, port);
  }

  /** Whether only this machine can reach it, judged without a look-up. */
  public boolean loopback() {
    return host.equals("localhost")
        || Addresses.literal(host).filter(InetAddress::isLoopbackAddress).isPresent();
  }

  @Override
  public String toString() {
    return (host.indexOf(':') >= 0 ? "[" + host + "]" : host) + ":" + port;
  }
}
