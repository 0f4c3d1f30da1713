package io.whittle.proxy.origin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.HexFormat;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Look-ups against a name server on loopback, which gives every name two addresses. */
class ResolverTest {
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start().route("/", Reply.ok("ok"));

  @AutoClose
  final DatagramSocket nameServer = new DatagramSocket(0, InetAddress.getLoopbackAddress());

  ResolverTest() throws IOException {
    new Thread(this::serveNames).start();
  }

  private void serveNames() {
    try {
      while (true) {
        DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
        nameServer.receive(packet);
        packet.setData(answer(packet.getData()));
        nameServer.send(packet);
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  /** RFC 1035, section 4.1. */
  private static byte[] answer(byte[] query) {
    int end = 12;
    while (query[end] != 0) {
      end += query[end] + 1;
    }
    boolean missing = new String(query, ISO_8859_1).contains("missing");
    boolean wantsIpv4 = query[end + 2] == 1 && !missing;
    String flags = missing ? "8183" : "8180";
    String record = "c00c000100010000003c00047f0000";
    HexFormat hex = HexFormat.of();
    return hex.parseHex(
        hex.formatHex(query, 0, 2)
            + (flags + "0001" + (wantsIpv4 ? "0002" : "0000") + "00000000")
            + hex.formatHex(query, 12, end + 5)
            + (wantsIpv4 ? record + "02" + record + "01" : ""));
  }

  private BareProxy proxy(String allowed, String more) {
    return BareProxy.start(
        "dns: {servers: ['127.0.0.1:%d']}\naccess: {private-origins: [%s]}\n%s"
            .formatted(nameServer.getLocalPort(), allowed, more));
  }

  @Test
  void triesTheAddressesInTurn() {
    try (BareProxy proxy = proxy("127.0.0.0/8", "")) {
      assertThat(proxy.get(origin.url("two.test", "/")).text()).isEqualTo("ok");
      assertThat(proxy.get("http://missing.test/").text())
          .startsWith("Cannot look up missing.test");
    }
  }

  @Test
  void dialsOnlyTheAddressesThatAreAllowed() {
    try (BareProxy proxy = proxy("127.0.0.2", "")) {
      assertThat(proxy.get(origin.url("two.test", "/")).status()).isEqualTo(502);
      assertThat(origin.connections()).isZero();
    }
  }

  @Test
  void aHandshakeThatNeverEndsIsA504() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        BareProxy proxy = proxy("127.0.0.1", "origin: {connect-timeout: 300ms}")) {
      Received response = proxy.get("https://127.0.0.1:" + silent.getLocalPort() + "/");

      assertThat(response.status()).isEqualTo(504);
      assertThat(response.text()).contains("origin.connect-timeout");
    }
  }
}
