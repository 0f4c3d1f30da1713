package io.whittle.proxy.listener;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.proxy.message.Request;
import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.Passwords;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AccessTest {
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start().route("/", Reply.ok("ok"));
  @AutoClose final BareProxy proxy = BareProxy.start("");
  @AutoClose final RawClient client = proxy.connect();

  private static void assertRefused(Received response, String setting) {
    assertThat(response.status()).isEqualTo(403);
    assertThat(response.result("reason")).isEqualTo("denied");
    assertThat(response.text()).contains(setting);
  }

  @Test
  void aReloadOfTheClientsAppliesToAnOpenConnection() {
    assertThat(client.get(origin.url("/")).status()).isEqualTo(200);

    proxy.reload("access: {clients: [127.0.0.2]}");

    assertRefused(client.get(origin.url("/")), "access.clients");
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "origin.test", "[::ffff:127.0.0.1]"})
  void aPrivateOriginIsRefusedEvenWithAPooledConnection(String host) {
    assertThat(client.get(origin.url(host, "/")).status()).isEqualTo(200);

    proxy.reload("access: {connect-ports: [" + origin.port() + "]}");

    assertRefused(client.get(origin.url(host, "/")), "access.private-origins");
    assertRefused(client.tunnel(host + ":" + origin.port()), "access.private-origins");
    assertThat(origin.connections()).isEqualTo(1);
  }

  @Test
  void anUnlistedPortGetsNoTunnel() {
    assertRefused(client.tunnel("origin.test:" + origin.port()), "access.connect-ports");
  }

  @Test
  void theNodesOwnListenersCannotBeReached() {
    proxy
        .transport()
        .own()
        .add(new InetSocketAddress(InetAddress.getLoopbackAddress(), origin.port()));

    assertRefused(client.get(origin.url("origin.test", "/")), "admin.listen");
    assertRefused(client.get("http://127.0.0.1:" + proxy.address().getPort()), "proxy.listen");
    assertThat(origin.connections()).isZero();
  }

  @Test
  void asksForCredentialsAndKeepsThemFromTheOrigin(@TempDir Path folder) throws IOException {
    Path users = Files.writeString(folder.resolve("users"), Passwords.line("ann", "secret"));
    proxy.reload("access: {private-origins: [127.0.0.1], htpasswd: '" + users + "'}");
    String field = "Proxy-Authorization";

    Received challenge = client.get(origin.url("/"));
    Received wrong = client.get(origin.url("/"), field, Passwords.basic("ann", "guess"));
    Received right = client.get(origin.url("/"), field, Passwords.basic("ann", "secret"));
    Received tunnel = client.tunnel("origin.test:443");

    assertThat(Stream.of(challenge, wrong, right, tunnel).map(Received::status))
        .containsExactly(407, 407, 200, 407);
    assertThat(challenge.field("Proxy-Authenticate")).startsWith("Basic realm=");
    assertThat(proxy.requests()).singleElement().extracting(Request::user).isEqualTo("ann");
    assertThat(origin.lastRequest().field(field)).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "50524f58592054435034203132372e302e302e39203132372e302e302e31203120320d0a, 127.0.0.9",
    "0d0a0d0a000d0a515549540a2111000c7f0000087f00000100010002, 127.0.0.8",
    "0d0a0d0a000d0a515549540a20000000, 127.0.0.1",
    "'', 127.0.0.1"
  })
  void aListedBalancerNamesTheClient(String headerHex, String address) {
    proxy.reload("access: {private-origins: [127.0.0.1], proxy-protocol: [127.0.0.1]}");
    String header = new String(HexFormat.of().parseHex(headerHex), ISO_8859_1);

    try (RawClient balancer = proxy.connect()) {
      balancer.send(header + "GET " + origin.url("/") + " HTTP/1.0\r\n\r\n").shutdownOutput();

      assertThat(balancer.read().text()).isEqualTo("ok");
      assertThat(proxy.requests().get(0).client().getHostAddress()).isEqualTo(address);
    }
  }

  @Test
  void anUnlistedPeerCannot() {
    client.send("PROXY TCP4 127.0.0.9 127.0.0.1 1 2\r\n");

    assertThat(client.get(origin.url("/")).status()).isEqualTo(400);
  }
}
