package io.whittle.proxy.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.value.Addresses;
import io.whittle.config.value.Network;
import io.whittle.proxy.net.OwnAddresses;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrivateAddressesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.0.0.0",
        "0.1.2.3",
        "10.255.0.1",
        "100.64.0.0",
        "100.127.255.255",
        "127.9.9.9",
        "169.254.1.1",
        "172.31.255.255",
        "192.168.0.1",
        "198.19.0.1",
        "224.0.0.1",
        "255.255.255.255",
        "::",
        "::1",
        "::127.0.0.1",
        "::ffff:10.0.0.1",
        "64:ff9b::7f00:1",
        "64:ff9b:1::1",
        "2002:c0a8:1::1",
        "2001:0:1::1",
        "fd00::1",
        "fe80::1",
        "fec0::1",
        "ff02::1"
      })
  void refuses(String address) {
    assertThat(PrivateAddresses.allows(List.of(), Addresses.parse(address))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.2.3.4",
        "100.63.255.255",
        "100.128.0.0",
        "172.32.0.0",
        "223.255.255.255",
        "2a00::1",
        "64:ff9b::102:304",
        "2002:102:304::1"
      })
  void allows(String address) {
    assertThat(PrivateAddresses.allows(List.of(), Addresses.parse(address))).isTrue();
  }

  @Test
  void judgesAMappedAddressFromDnsByWhatItStandsFor() throws UnknownHostException {
    byte[] bytes = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1, 10, 0, 0, 1};
    InetAddress mapped = Inet6Address.getByAddress(null, bytes, 0);

    assertThat(PrivateAddresses.allows(List.of(Network.parse("10.1.0.0/16")), mapped)).isFalse();
    assertThat(PrivateAddresses.allows(List.of(Network.parse("10.0.0.0/16")), mapped)).isTrue();
  }

  @Test
  void aWildcardListenerIsReachedByEveryLocalAddress() {
    OwnAddresses own = new OwnAddresses();
    own.add(new InetSocketAddress(Addresses.parse("0.0.0.0"), 1));
    own.add(new InetSocketAddress(Addresses.parse("127.0.0.1"), 2));

    assertThat(own.contains(Addresses.parse("127.3.3.3"), 1)).isTrue();
    assertThat(own.contains(Addresses.parse("0.0.0.0"), 2)).isTrue();
    assertThat(own.contains(Addresses.parse("127.3.3.3"), 2)).isFalse();
    assertThat(own.contains(Addresses.parse("1.2.3.4"), 1)).isFalse();
  }
}
