package io.whittle.proxy.listener;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.ScriptedOrigin;
import io.whittle.proxy.testing.TestAuthority;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tunnels that are not TLS, which must be the same whether or not their host is intercepted. */
class TunnelTest {
  @TempDir Path folder;
  @AutoClose final ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
  @AutoClose BareProxy proxy;
  @AutoClose RawClient client;

  TunnelTest() throws IOException {}

  private void start(String intercept, String more) {
    TestAuthority.create(folder);
    String tls = "tls: {ca-dir: '" + folder + "', intercept: [" + intercept + "]}\n";
    proxy = BareProxy.start(BareProxy.tunnelsTo(server.getLocalPort()) + tls + more);
    client = proxy.connect();
  }

  private String target() {
    return "origin.test:" + server.getLocalPort();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "origin.test"})
  void carriesEarlyBytesAndAHalfClose(String intercept) throws IOException {
    start(intercept, "");
    byte[] answer = RelayTest.randomBytes(6_000_000);

    client.send("CONNECT " + target() + " HTTP/1.1\r\n\r\nquestion").shutdownOutput();
    Received opened = client.readHead();
    CompletableFuture<byte[]> heard =
        CompletableFuture.supplyAsync(() -> client.readBytes(9_000_000));
    try (Socket far = server.accept()) {
      assertThat(far.getInputStream().readAllBytes()).asString().isEqualTo("question");
      far.getOutputStream().write(answer);
    }

    assertThat(heard.join().length).isEqualTo(answer.length);
    assertThat(Arrays.equals(heard.join(), answer)).isTrue();
    assertThat(opened.result("outcome")).isEqualTo("tunnel");
    assertThat(List.of("Via", "Cache-Status")).allMatch(opened.fields()::has);
    assertThat(proxy.entries(1))
        .singleElement()
        .extracting("url", "bytesIn", "bytesOut")
        .containsExactly(target(), 8L, 6_000_000L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "origin.test"})
  void letsTheServerSpeakFirstAndEndFirst(String intercept) throws IOException {
    start(intercept, "");

    client.tunnel(target());
    try (Socket far = server.accept()) {
      far.getOutputStream().write("220 hello".getBytes(US_ASCII));
      far.shutdownOutput();

      assertThat(client.readText(100)).isEqualTo("220 hello");
      client.send("bye").close();
      assertThat(far.getInputStream().readAllBytes()).asString().isEqualTo("bye");
    }
    await().until(() -> proxy.listeners().connections() == 0);
  }

  @Test
  void holdsTheSenderBackAndClosesWhenNothingMoves() throws IOException {
    start("", "limits: {tunnel-idle-time: 500ms}");

    client.tunnel(target());
    try (Socket far = server.accept()) {
      assertThatThrownBy(() -> far.getOutputStream().write(new byte[64 << 20]))
          .isInstanceOf(IOException.class);
    }

    assertThat(proxy.entries(1).get(0).bytesOut()).isLessThan(32 << 20);
  }

  @Test
  void aWebSocketIsSwitchedOrRefusedByItsOrigin() {
    start("", "");
    String[] upgrade = {"Connection", "keep-alive, Upgrade", "Upgrade", "websocket"};
    try (ScriptedOrigin origin = ScriptedOrigin.start()) {
      origin.route("/chat", Reply.upgradeAndEcho("websocket").field("Sec-WebSocket-Accept", "k"));

      origin.route("/other", Reply.upgradeAndEcho("irc"));
      origin.route("/undated", Reply.raw("HTTP/1.1 403 No\r\nContent-Length: 0\r\n\r\n"));

      assertThat(client.get(origin.url("/none"), upgrade).status()).isEqualTo(404);
      assertThat(client.get(origin.url("/other"), upgrade).status()).isEqualTo(502);
      assertThat(client.get(origin.url("/undated"), upgrade).field("Date")).endsWith("GMT");
      Received switched = client.get(origin.url("/chat"), upgrade);

      assertThat(switched.status()).isEqualTo(101);
      assertThat(switched.field("Upgrade")).isEqualTo("websocket");
      assertThat(switched.field("Sec-WebSocket-Accept")).isEqualTo("k");
      assertThat(origin.lastRequest().field("Upgrade")).isEqualTo("websocket");
      assertThat(client.send("ping").readText(4)).isEqualTo("ping");
      client.close();
      await().until(() -> origin.openConnections() == 0);
    }
  }
}
