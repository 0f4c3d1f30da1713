package io.whittle.proxy.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.Reply.Framing;
import io.whittle.proxy.testing.ScriptedOrigin;
import io.whittle.proxy.testing.TestAuthority;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One conversation, split or broken off at every byte. The leak check has the last word. */
class BrokenConnectionsTest {
  @TempDir Path folder;
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();
  @AutoClose BareProxy proxy;
  String conversation;

  @BeforeEach
  void start() {
    origin.otherwise(seen -> Reply.ok(seen.method() + seen.text()).framing(Framing.CHUNKED));
    TestAuthority.create(folder);
    proxy =
        BareProxy.start(
            """
            access: {private-origins: [127.0.0.1], proxy-protocol: [127.0.0.1], connect-ports: [%d]}
            tls: {intercept: ["*"], ca-dir: "%s"}
            origin: {idle-timeout: 100ms}
            """
                .formatted(origin.port(), folder));
    conversation =
        """
        PROXY TCP4 127.0.0.9 127.0.0.1 1 2
        PUT http://%1$s/ HTTP/1.1
        Host: a
        Transfer-Encoding: chunked

        2
        ab
        0


        CONNECT %1$s HTTP/1.1

        GET / HTTP/1.1

        """
            .formatted("127.0.0.1:" + origin.port())
            .replace("\n", "\r\n");
  }

  @Test
  void bytesThatComeOneByOneMeanTheSame() {
    try (RawClient client = proxy.connect()) {
      conversation.chars().forEach(next -> client.send(new byte[] {(byte) next}));

      assertThat(client.read().text()).isEqualTo("PUTab");
      assertThat(client.readHead().result("outcome")).isEqualTo("tunnel");
      assertThat(client.read().text()).isEqualTo("GET");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClientMayLeaveAtAnyByte(boolean reset) {
    for (int length = 0; length <= conversation.length(); length++) {
      try (RawClient client = proxy.connect().send(conversation.substring(0, length))) {
        if (reset) {
          client.reset();
        } else {
          client.shutdownOutput().readBytes(10_000);
        }
      }
    }

    await().until(() -> proxy.listeners().connections() == 0 && origin.openConnections() == 0);
    assertThat(origin.requests())
        .noneMatch(seen -> seen.method().equals("PUT") && !seen.text().equals("ab"));
    assertThat(proxy.get(origin.url("/")).text()).isEqualTo("GET");
  }

  @Test
  void anOriginMayLeaveAtAnyByte() {
    String response =
        """
        HTTP/1.1 103 Hints

        HTTP/1.1 200 OK
        Transfer-Encoding: chunked

        2
        ab
        0
        Trailer: x

        """
            .replace("\n", "\r\n");
    origin.otherwise(
        seen -> Reply.raw(response.substring(0, Integer.parseInt(seen.path().substring(1)))));

    for (int length = 0; length <= response.length(); length++) {
      Received received = proxy.get(origin.url("/" + length));

      assertThat(received.status() == 200 && received.complete())
          .as("after %d bytes", length)
          .isEqualTo(length == response.length());
    }
  }
}
