package io.whittle.proxy.pages;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.TestAuthority;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalSiteTest {
  private static final String SITE = "http://whittle.internal";

  @TempDir static Path folder;
  private static TestAuthority ca;
  private static RunningProxy proxy;

  @BeforeAll
  static void start() {
    ca = TestAuthority.create(folder);
    proxy =
        RunningProxy.start(
            """
            tls: {ca-dir: '%s', intercept: ['*'], bypass: [.bank.example]}
            rules: [{user-agents: Kiosk, profile: tablet}]
            """
                .formatted(folder));
  }

  @AfterAll
  static void stop() throws IOException {
    proxy.close();
  }

  @Test
  void offersTheCaWithItsFingerprintAndAWarning() throws Exception {
    byte[] der = ca.authority().certificate().getEncoded();
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(der);
    assertThat(proxy.get(SITE + "/").text())
        .contains(HexFormat.ofDelimiter(":").withUpperCase().formatHex(digest))
        .contains("can read and change", ".bank.example", "iPhone", "Android");
    assertThat(proxy.get(SITE + "/ca.cer").body()).isEqualTo(der);
    assertThat(proxy.get(SITE + "/ca.crt").body()).isEqualTo(der);
  }

  @Test
  void offersNoCaWhereNothingIsIntercepted() throws IOException {
    try (RunningProxy plain = RunningProxy.start("tls: {ca-dir: '%s'}".formatted(folder))) {
      assertThat(plain.get(SITE + "/").text()).contains("nothing to install");
      assertThat(plain.get(SITE + "/ca.crt").status()).isEqualTo(404);
    }
  }

  @Test
  void saysWhenARuleOverrulesTheChoice() {
    assertThat(proxy.get(SITE + "/", "User-Agent", "Kiosk").text()).contains("has no effect");
    assertThat(proxy.get(SITE + "/").text()).doesNotContain("has no effect");
  }

  @Test
  void anotherSiteCannotChooseAProfile() {
    try (RawClient client = proxy.connect()) {
      String url = SITE + "/profile/minimal";
      assertThat(client.request("POST", url, new byte[0], "Origin", "http://other.test").status())
          .isEqualTo(403);
      assertThat(client.get(url).status()).isEqualTo(404);
      assertThat(client.get(SITE + "/").text()).contains("id=\"profile\">original<");
    }
  }

  @Test
  void thePacFileNamesTheProxyAsTheDeviceReachesIt() {
    String own = "\"PROXY 127.0.0.1:" + proxy.address().getPort() + "; DIRECT\"";
    Received direct = RawClient.fetch(proxy.address(), "/proxy.pac", "Host", "gateway.lan:8000");
    assertThat(direct.text()).contains("\"PROXY gateway.lan:8000; DIRECT\"");
    assertThat(direct.field("Content-Type")).isEqualTo("application/x-ns-proxy-autoconfig");
    assertThat(proxy.get(SITE + "/proxy.pac").text()).contains(own);
    assertThat(RawClient.fetch(proxy.whittle().adminAddress(), "/proxy.pac").text()).contains(own);
    assertThat(AutoConfig.script("a\";alert(1)//", new InetSocketAddress(3128), false))
        .doesNotContain("alert");
  }
}
