package io.whittle.proxy.listener;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.http.Fields;
import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.ScriptedOrigin;
import io.whittle.proxy.testing.TestAuthority;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteTest {
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start().route("/", Reply.ok("ok"));

  private BareProxy site(String more) {
    return BareProxy.start(yaml(more));
  }

  private String yaml(String more) {
    return "access: {}\nsites: [{listen: '127.0.0.1:0', origin: '%s'%s}]"
        .formatted(origin.url(""), more);
  }

  @Test
  void tellsTheOriginWhoAskedAndBelievesNoClient() {
    try (BareProxy proxy = site("")) {
      RawClient.fetch(
          proxy.site(),
          "/",
          "Host",
          "Shop.test:80",
          "X-Forwarded-For",
          "127.0.0.7",
          "X-Forwarded-Host",
          "evil.test",
          "X_Forwarded_Host",
          "evil.test",
          "X-Forwarded-Proto",
          "https",
          "Forwarded",
          "host=evil.test");

      assertThat(origin.lastRequest().fields().without("Via"))
          .isEqualTo(
              Fields.of(
                  "Host", "127.0.0.1:" + origin.port(),
                  "X-Forwarded-For", "127.0.0.7, 127.0.0.1",
                  "X-Forwarded-Proto", "http",
                  "X-Forwarded-Host", "shop.test"));
    }
  }

  @Test
  void itsOriginIsExemptOnlyThroughItAndItIsNoForwardProxy() {
    try (BareProxy proxy = site("");
        RawClient client = RawClient.connect(proxy.site())) {
      assertThat(client.get("http://other.test:1/").text()).isEqualTo("ok");
      assertThat(proxy.get(origin.url("/")).status()).isEqualTo(403);
      assertThat(client.tunnel("other.test:443").status()).isEqualTo(501);
    }
  }

  @Test
  void aReloadPicksARenewedCertificateUp(@TempDir Path folder) throws IOException {
    TestAuthority authority = TestAuthority.create(folder);
    String tls = ", tls: " + authority.listenerTls("old.test");
    try (BareProxy proxy = site(tls)) {
      authority.listenerTls("new.test");
      for (String suffix : List.of(".pem", "-key.pem")) {
        Files.write(
            folder.resolve("old.test" + suffix),
            Files.readAllBytes(folder.resolve("new.test" + suffix)));
      }

      proxy.reload(yaml(tls));

      try (RawClient client = RawClient.connect(proxy.site())) {
        assertThat(client.startTls(authority.clientContext(), "new.test").get("/").text())
            .isEqualTo("ok");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "http://127.0.0.1:PORT/a?b#c, https://shop.test/a?b#c",
    "//127.0.0.1:PORT, https://shop.test/",
    "/a, /a",
    "http://other.test/a, http://other.test/a"
  })
  void rewritesLocationsThatNameTheOrigin(String sent, String seen, @TempDir Path folder) {
    String location = sent.replace("PORT", "" + origin.port());
    origin.route(
        "/", Reply.status(302).field("Location", location).field("Content-Location", location));
    TestAuthority authority = TestAuthority.create(folder);
    try (BareProxy proxy = site(", tls: " + authority.listenerTls("shop.test"));
        RawClient client = RawClient.connect(proxy.site())) {
      Received response =
          client.startTls(authority.clientContext(), "shop.test").get("/", "Host", "shop.test");

      assertThat(response.field("Location")).isEqualTo(seen);
      assertThat(response.field("Content-Location")).isEqualTo(seen);
    }
  }

  @Test
  void aPlainListenerDoesNotAnswerForHttps() {
    try (BareProxy proxy = site("")) {
      assertThat(RawClient.fetch(proxy.site(), "https://shop.test/").status()).isEqualTo(421);
    }
  }
}
