package io.whittle.config.value;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A range of IP addresses in CIDR form. An address alone is a range of one. */
public final class Network {
  private final InetAddress base;
  private final byte[] prefix;
  private final int bits;

  private Network(InetAddress base, int bits) {
    this.base = base;
    this.prefix = base.getAddress();
    this.bits = bits;
  }

  public static Network parse(String text) {
    int slash = text.indexOf('/');
    InetAddress base =
        Addresses.literal(slash < 0 ? text : text.substring(0, slash))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "\"" + text + "\" is not an address or a network such as 10.0.0.0/8"));
    int most = base.getAddress().length * 8;
    String length = slash < 0 ? Integer.toString(most) : text.substring(slash + 1);
    if (!length.matches("\\d{1,3}") || Integer.parseInt(length) > most) {
      throw new IllegalArgumentException(
          "\"" + text + "\" needs a prefix length from 0 to " + most + " after the slash");
    }
    return new Network(base, Integer.parseInt(length));
  }

  /** Whether any of the networks holds the address. */
  public static boolean anyContains(List<Network> networks, InetAddress address) {
    for (Network network : networks) {
      if (network.contains(address)) {
        return true;
      }
    }
    return false;
  }

  public boolean contains(InetAddress address) {
    byte[] candidate = address.getAddress();
    int whole = bits / 8;
    int rest = bits % 8;
    return candidate.length == prefix.length
        && Arrays.equals(candidate, 0, whole, prefix, 0, whole)
        && (rest == 0 || ((candidate[whole] ^ prefix[whole]) & 0xff) >> (8 - rest) == 0);
  }

  /** The prefix length: 0 for the network of all addresses. */
  public int bits() {
    return bits;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Network network && bits == network.bits && contains(network.base);
  }

  @Override
  public int hashCode() {
    return bits;
  }

  @Override
  public String toString() {
    return Addresses.format(base) + (bits == prefix.length * 8 ? "" : "/" + bits);
  }
}
