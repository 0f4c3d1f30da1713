package io.whittle.proxy.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.message.Request;
import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.Reply.Framing;
import io.whittle.proxy.testing.ScriptedOrigin;
import io.whittle.proxy.testing.TestAuthority;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterceptionTest {
  @TempDir static Path folder;
  static TestAuthority whittle;
  static TestAuthority web;

  @AutoClose ScriptedOrigin origin = ScriptedOrigin.startTls(web.serverContext("origin.test"));
  @AutoClose BareProxy proxy;

  @BeforeAll
  static void makeAuthorities() {
    whittle = TestAuthority.create(folder.resolve("whittle"));
    web = TestAuthority.create(folder.resolve("web"));
  }

  @BeforeEach
  void start() {
    origin.route("/", Reply.ok("secret"));
    proxy =
        BareProxy.start(
            "tls: {intercept: [.test], bypass: [bank.test], ca-dir: '%s', trust: ['%s']}\n"
                    .formatted(whittle.folder(), web.pem())
                + "dns: {hosts-only: true, hosts: {origin.test: 127.0.0.1, bank.test: 127.0.0.1}}\n"
                + BareProxy.tunnelsTo(origin.port()));
  }

  private void replaceOrigin(javax.net.ssl.SSLContext context) {
    origin.close();
    proxy.close();
    origin = ScriptedOrigin.startTls(context);
    start();
  }

  private RawClient open(String host, TestAuthority trusted, String... protocols) {
    RawClient client = proxy.connect();
    assertThat(client.tunnel(host + ":" + origin.port()).status()).isEqualTo(200);
    return client.startTls(trusted.clientContext(), host, protocols);
  }

  @Test
  void requestsInsideReachTheHandlerUnderTheTunnelsName() {
    try (RawClient client = open("origin.test", whittle)) {
      assertThat(client.get("/").text()).isEqualTo("secret");
      assertThat(client.get("/?again").text()).isEqualTo("secret");
    }

    assertThat(proxy.requests().get(0).url().text()).isEqualTo(origin.url("origin.test", "/"));
    assertThat(proxy.requests().get(0).route()).isEqualTo(Request.Route.INTERCEPTED);
    assertThat(origin.connections()).isEqualTo(1);
  }

  @Test
  void aRequestForAnotherHostOrSchemeIsMisdirected() {
    String here = "origin.test:" + origin.port();
    for (List<String> request :
        List.of(
            List.of("/", "bank.test:" + origin.port()),
            List.of("/", "origin.test"),
            List.of(origin.url("bank.test", "/"), here),
            List.of("http://" + here + "/", here))) {
      try (RawClient client = open("origin.test", whittle)) {
        assertThat(client.get(request.get(0), "Host", request.get(1)).status()).isEqualTo(421);
      }
    }
    assertThat(proxy.requests()).isEmpty();
  }

  @Test
  void aBypassedHostShowsItsOwnCertificate() {
    replaceOrigin(web.serverContext("bank.test"));
    try (RawClient client = open("bank.test", web)) {
      assertThat(client.get("/").text()).isEqualTo("secret");
    }
    assertThat(proxy.requests()).isEmpty();
  }

  @Test
  void tlsThatIsNotHttpIsLeftAlone() {
    try (RawClient client = open("origin.test", web, "mqtt")) {
      assertThat(client.get("/").field("Via")).isNull();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "true, other.test, 0, origin.test found",
    "true, origin.test, 400, NotAfter",
    "false, origin.test, 0, valid certification path"
  })
  void aBadOriginCertificateIsA502ThatSaysWhy(boolean trusted, String host, int age, String why) {
    Instant issued = Instant.now().minus(Duration.ofDays(age));
    replaceOrigin((trusted ? web : whittle).serverContext(host, issued));

    try (RawClient client = open("origin.test", whittle)) {
      Received response = client.get("/");

      assertThat(response.status()).isEqualTo(502);
      assertThat(response.text()).contains("certificate of origin.test", why);
      assertThat(origin.requests()).isEmpty();
    }
  }

  @Test
  void aBodyThatOnlyTheCloseEndsNeedsTheClosureAlert() {
    Reply reply = Reply.ok("whole").framing(Framing.CLOSE);
    origin.route("/", reply, reply.cutAt(2));

    try (RawClient client = open("origin.test", whittle)) {
      assertThat(client.get("/").complete()).isTrue();
      assertThat(client.get("/").complete()).isFalse();
    }
  }

  @Test
  void aClientThatRejectsTheCertificateIsTunnelledNextTime() {
    assertThatThrownBy(() -> open("origin.test", web)).isInstanceOf(UncheckedIOException.class);
    await().until(() -> proxy.listeners().connections() == 0);

    try (RawClient client = open("origin.test", web)) {
      assertThat(client.get("/").text()).isEqualTo("secret");
    }
    assertThat(proxy.requests()).isEmpty();
  }

  @Test
  void soIsOneThatKeepsHangingUpAfterTheHandshake() {
    for (int i = 0; i < 2; i++) {
      open("origin.test", whittle).close();
      await().until(() -> proxy.listeners().connections() == 0);
    }

    try (RawClient client = open("origin.test", web)) {
      assertThat(client.get("/").text()).isEqualTo("secret");
    }
  }

  @Test
  void aHelloThatComesAfterTheOriginWasDialledIsStillIntercepted() {
    try (RawClient client = proxy.connect()) {
      client.tunnel("origin.test:" + origin.port());
      await().until(() -> origin.connections() == 1);

      assertThat(client.startTls(whittle.clientContext(), "origin.test").get("/").status())
          .isEqualTo(200);
      await().until(() -> origin.openConnections() == 1);
    }
  }

  @Test
  void aWebSocketWorksInside() {
    origin.route("/chat", Reply.upgradeAndEcho("websocket"));

    try (RawClient client = open("origin.test", whittle)) {
      assertThat(client.get("/chat", "Connection", "Upgrade", "Upgrade", "websocket").status())
          .isEqualTo(101);
      assertThat(client.send("ping").readText(4)).isEqualTo("ping");
    }
    await().until(() -> origin.openConnections() == 0 && proxy.listeners().connections() == 0);
  }

  @Test
  void interceptionWithoutACaIsRefusedAtTheStart() {
    assertThatThrownBy(() -> BareProxy.start("tls: {intercept: ['*'], ca-dir: '" + folder + "'}"))
        .hasMessageContainingAll("tls.ca-dir", "whittle ca init");
  }
}
