package io.whittle.proxy.access;

import io.whittle.config.value.Network;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;

/** The addresses that are not on the public internet, in every form that would reach them. */
public final class PrivateAddresses {
  private static final List<Network> NOT_PUBLIC =
      networks(
          "0.0.0.0/8", // this host
          "10.0.0.0/8",
          "100.64.0.0/10", // carrier-grade NAT
          "127.0.0.0/8",
          "169.254.0.0/16", // link-local
          "172.16.0.0/12",
          "192.0.0.0/24", // protocol assignments
          "192.0.2.0/24", // documentation
          "192.168.0.0/16",
          "198.18.0.0/15", // benchmarks
          "198.51.100.0/24", // documentation
          "203.0.113.0/24", // documentation
          "224.0.0.0/3", // multicast, reserved and broadcast
          "2001::/32", // Teredo
          "2001:db8::/32"); // documentation

  private static final Network GLOBAL_UNICAST = Network.parse("2000::/3");
  private static final Network NAT64 = Network.parse("64:ff9b::/96");
  private static final Network SIX_TO_FOUR = Network.parse("2002::/16");
  private static final byte[] MAPPED = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1};

  private PrivateAddresses() {}

  /** Whether the address is public or lies in one of the listed networks. */
  public static boolean allows(List<Network> listed, InetAddress address) {
    InetAddress reached = reached(address);
    return isPublic(reached)
        || Network.anyContains(listed, reached)
        || Network.anyContains(listed, address);
  }

  /** The IPv4 address that an IPv6 address stands for, or else the address itself. */
  public static InetAddress reached(InetAddress address) {
    byte[] bytes = address.getAddress();
    if (bytes.length == 4) {
      return address;
    }
    if (NAT64.contains(address) || Arrays.equals(bytes, 0, 12, MAPPED, 0, 12)) {
      return embedded(bytes, 12);
    }
    return SIX_TO_FOUR.contains(address) ? embedded(bytes, 2) : address;
  }

  private static boolean isPublic(InetAddress address) {
    return (address.getAddress().length == 4 || GLOBAL_UNICAST.contains(address))
        && !Network.anyContains(NOT_PUBLIC, address);
  }

  private static InetAddress embedded(byte[] bytes, int offset) {
    try {
      return InetAddress.getByAddress(Arrays.copyOfRange(bytes, offset, offset + 4));
    } catch (UnknownHostException e) {
      throw new AssertionError("four bytes are an address", e);
    }
  }

  private static List<Network> networks(String... ranges) {
    return Arrays.stream(ranges).map(Network::parse).toList();
  }
}
