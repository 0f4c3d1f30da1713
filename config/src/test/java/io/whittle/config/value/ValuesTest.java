package io.whittle.config.value;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuesTest {
  @ParameterizedTest
  @CsvSource({
    "10.0.0.0/8, 10.255.0.1, true",
    "10.0.0.0/8, 11.0.0.0, false",
    "172.16.0.0/12, 172.31.255.255, true",
    "172.16.0.0/12, 172.32.0.0, false",
    "192.0.2.7, 192.0.2.6, false",
    "0.0.0.0/0, 203.0.113.1, true",
    "0.0.0.0/0, ::1, false",
    "127.0.0.0/8, ::ffff:127.0.0.1, true",
    "fc00::/7, fd12::1, true",
    "fc00::/7, fe80::1, false"
  })
  void networks(String network, String address, boolean inside) {
    assertThat(Network.parse(network).contains(Addresses.parse(address))).isEqualTo(inside);
    assertThat(Network.parse(network)).hasToString(network);
  }

  @ParameterizedTest
  @CsvSource({
    "example.com, EXAMPLE.com., true",
    "example.com, www.example.com, false",
    "*.example.com, a.b.example.com, true",
    "*.example.com, example.com, false",
    ".example.com, example.com, true",
    ".example.com, www.example.com, true",
    ".example.com, badexample.com, false",
    ".example.com, com, false",
    "*, anything, true",
    "[::1], ::1, true"
  })
  void hostPatterns(String pattern, String host, boolean matches) {
    assertThat(HostPattern.parse(pattern).matches(host)).isEqualTo(matches);
  }

  @ParameterizedTest
  @CsvSource({
    "/maps/*, /maps/1/2.png, true",
    "/maps/*, /map, false",
    "*.png, /a.png, true",
    "/a*b*c, /acb, false",
    "/ab*ba, /aba, false",
    "/a, /ab, false"
  })
  void globs(String glob, String path, boolean matches) {
    assertThat(Glob.parse(glob).matches(path)).isEqualTo(matches);
  }

  @ParameterizedTest
  @CsvSource({"1.5 GB, 1536MB", "1000b, 1000B", "4k, 4KB", "0, 0B", "2048TiB, 2048TB"})
  void sizes(String text, String printed) {
    assertThat(ByteSize.parse(text)).hasToString(printed);
  }

  @ParameterizedTest
  @CsvSource({"120 s, 2m", "1.5s, 1500ms", "3 Hours, 3h", "0, 0s"})
  void durations(String text, String printed) {
    assertThat(Durations.format(Durations.parse(text))).isEqualTo(printed);
  }
}
