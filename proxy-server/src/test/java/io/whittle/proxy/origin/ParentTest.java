package io.whittle.proxy.origin;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.Passwords;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.ScriptedOrigin;
import io.whittle.proxy.testing.TestAuthority;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParentTest {
  @TempDir Path folder;
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start().route("/", Reply.ok("ok"));

  private static String parent(String credentials, int port) {
    return "parent: 'http://" + credentials + "127.0.0.1:" + port + "'\n";
  }

  /** A child that can look nothing up, and may dial nothing private but its parent. */
  private static BareProxy child(String yaml, int tunnelPort) {
    return BareProxy.start(
        yaml + "dns: {hosts-only: true}\naccess: {connect-ports: [" + tunnelPort + "]}");
  }

  @Test
  void requestsForAllHostsShareTheConnectionAndCarryTheCredentials() {
    origin.otherwise(seen -> Reply.ok(seen.target()));
    try (BareProxy child = child(parent("ann:p%40ss@", origin.port()), 443);
        RawClient client = child.connect()) {
      assertThat(client.get("http://a.test/x").text()).isEqualTo("http://a.test/x");
      assertThat(client.get("http://b.test:81/y").text()).isEqualTo("http://b.test:81/y");
      assertThat(client.get(origin.url("/")).text()).contains("access.private-origins");

      assertThat(origin.connections()).isEqualTo(1);
      assertThat(origin.lastRequest().field("Proxy-Authorization"))
          .isEqualTo(Passwords.basic("ann", "p@ss"));
    }
  }

  @Test
  void tunnelsAndHttpsGoThroughTheParent() {
    TestAuthority web = TestAuthority.create(folder);
    try (ScriptedOrigin secure = ScriptedOrigin.startTls(web.serverContext("origin.test"));
        BareProxy parent = BareProxy.start(BareProxy.tunnelsTo(secure.port()));
        BareProxy child =
            child(
                parent("", parent.address().getPort()) + "tls: {trust: ['" + web.pem() + "']}\n",
                secure.port());
        RawClient client = child.connect()) {
      secure.route("/", Reply.ok("secret"));

      assertThat(client.get(secure.url("origin.test", "/")).text()).isEqualTo("secret");
      assertThat(client.get("https://origin.test:1/").text()).contains("the parent", "403");
      client.tunnel("origin.test:" + secure.port());
      assertThat(client.startTls(web.clientContext(), "origin.test").get("/").text())
          .isEqualTo("secret");
    }
  }

  @Test
  void theParentsChallengeIsNotPassedOn() {
    origin.otherwise(seen -> Reply.status(407));
    try (BareProxy child = child(parent("", origin.port()), 443);
        RawClient client = child.connect()) {
      assertThat(List.of(client.get("http://a.test/"), client.tunnel("a.test:443")))
          .allMatch(response -> response.status() == 502 && response.text().contains("407"));
    }
  }

  @ParameterizedTest
  @CsvSource({"fail, 502, Cannot connect to the parent", "direct, 200, ok"})
  void aParentThatIsDownIsGoneAroundIfAllowed(String choice, int status, String text) {
    ScriptedOrigin down = ScriptedOrigin.start();
    String yaml = parent("", down.port()) + "origin: {parent-down: " + choice + "}\n";
    try (BareProxy child = BareProxy.start(yaml + BareProxy.tunnelsTo(origin.port()));
        RawClient client = child.connect()) {
      down.close();
      Received response = client.request("POST", origin.url("/"), new byte[5]);

      assertThat(response.status()).isEqualTo(status);
      assertThat(response.text()).startsWith(text);
      assertThat(client.tunnel("origin.test:" + origin.port()).status()).isEqualTo(status);
    }
  }

  @Test
  void aLoopOfParentsIsNoticed() {
    try (BareProxy first = BareProxy.start("");
        BareProxy second = BareProxy.start(parent("", first.address().getPort()));
        RawClient client = first.connect()) {
      first.reload(parent("", second.address().getPort()));

      assertThat(client.get("http://a.test/").status()).isEqualTo(508);
      assertThat(client.tunnel("a.test:443").status()).isEqualTo(502);
      assertThat(first.entries(4))
          .anyMatch(entry -> entry.status() == 508 && entry.url().equals("a.test:443"));
    }
  }
}
