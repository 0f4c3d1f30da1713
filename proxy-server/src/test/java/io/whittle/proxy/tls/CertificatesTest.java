package io.whittle.proxy.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.whittle.config.value.Addresses;
import io.whittle.proxy.testing.Programs;
import io.whittle.proxy.testing.TestAuthority;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CertificatesTest {
  @TempDir Path folder;

  @Test
  void aHostCertificateHasWhatStrictClientsAskFor() throws Exception {
    CertificateAuthority authority = CertificateAuthority.generate(Instant.now());
    String host = "a".repeat(60) + ".example.test";

    X509Certificate leaf =
        authority.issue(host, CertificateAuthority.newKeyPair().getPublic(), Instant.now());

    leaf.checkValidity(java.util.Date.from(Instant.now().minus(Duration.ofDays(1))));
    assertThat(leaf.getSubjectAlternativeNames()).containsExactly(List.of(2, host));
    assertThat(leaf.getExtendedKeyUsage()).containsExactly("1.3.6.1.5.5.7.3.1");
    assertThat(leaf.getSigAlgName()).isEqualTo("SHA256withECDSA");
    assertThat(Duration.between(leaf.getNotBefore().toInstant(), leaf.getNotAfter().toInstant()))
        .isLessThan(Duration.ofDays(47));
    Path root = Files.writeString(folder.resolve("root.pem"), authority.pem());
    Path file =
        Files.writeString(folder.resolve("leaf.pem"), Pem.encode("CERTIFICATE", leaf.getEncoded()));
    assertThat(openssl("verify -x509_strict -purpose sslserver -CAfile " + root + " " + file))
        .contains("OK");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"genrsa -traditional -out %s 2048", "ecparam -genkey -name prime256v1 -out %s"})
  void aCaThatWasMadeElsewhereSignsToo(String makeKey) throws GeneralSecurityException {
    CaDirectory directory = new CaDirectory(folder);
    openssl(makeKey.formatted(directory.keyFile()));
    openssl(
        "req -x509 -subj /CN=Own -key "
            + directory.keyFile()
            + " -out "
            + directory.certificateFile());

    CertificateAuthority authority = directory.load();

    X509Certificate leaf =
        authority.issue("::1", CertificateAuthority.newKeyPair().getPublic(), Instant.now());
    leaf.verify(authority.certificate().getPublicKey());
    assertThat(leaf.getIssuerX500Principal().getName()).isEqualTo("CN=Own");
  }

  @Test
  void anExpiredCaIsRefused() {
    CaDirectory directory = new CaDirectory(folder);
    directory.create(Instant.EPOCH);

    assertThatThrownBy(directory::load).hasMessageContaining("expired at 1979");
  }

  @Test
  void aWrongFileIsNamed() throws IOException {
    TestAuthority one = TestAuthority.create(folder.resolve("one"));
    TestAuthority.create(folder.resolve("two"));
    Path otherKey = folder.resolve("two/ca-key.pem");
    Path text = Files.writeString(folder.resolve("text"), "hello");

    assertThatThrownBy(() -> Pem.key("a.key", otherKey, one.authority().certificate()))
        .hasMessage("a.key: " + otherKey + " is not the key of its certificate");
    assertThatThrownBy(() -> Pem.certificates("tls.trust", text))
        .hasMessage("tls.trust: " + text + " holds no certificate in PEM form");
  }

  @Test
  void aContextIsKeptAndReplacedBeforeItsCertificateExpires() {
    AtomicReference<Instant> now = new AtomicReference<>(Instant.now());
    HostCertificates certificates =
        new HostCertificates(CertificateAuthority.generate(now.get()), now::get);
    Object first = certificates.contextFor("a.test", true).join();

    assertThat(certificates.contextFor("a.test.", true).join()).isSameAs(first);
    await()
        .until(
            () -> {
              now.set(now.get().plus(CertificateAuthority.HOST_LIFE.dividedBy(2)));
              return !certificates.contextFor("a.test", true).join().equals(first);
            });
  }

  @Test
  void aPinIsForOneClientAndHostAndIsForgotten() {
    AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
    PinnedHosts pinned = new PinnedHosts(now::get);
    InetAddress client = Addresses.parse("127.0.0.2");

    pinned.hungUp(client, "a");
    pinned.accepted(client, "a");
    pinned.hungUp(client, "a");
    assertThat(pinned.isPinned(client, "a")).isFalse();
    pinned.hungUp(client, "a");
    assertThat(pinned.isPinned(client, "a")).isTrue();
    assertThat(pinned.isPinned(client, "b")).isFalse();
    assertThat(pinned.isPinned(Addresses.parse("127.0.0.3"), "a")).isFalse();
    now.set(Instant.EPOCH.plus(Duration.ofMinutes(61)));
    assertThat(pinned.isPinned(client, "a")).isFalse();
  }

  private static String openssl(String arguments) {
    return Programs.run("openssl", arguments.split(" "));
  }
}
