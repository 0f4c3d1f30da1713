package io.whittle.proxy.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.whittle.config.AccessSettings;
import io.whittle.config.file.SettingsFile;
import io.whittle.proxy.testing.Passwords;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AuthenticatorTest {
  @TempDir Path folder;
  final AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
  @AutoClose final Authenticator authenticator = new Authenticator(now::get);
  Path file;
  AccessSettings access;

  @BeforeEach
  void writeUsers() throws IOException {
    file = Files.writeString(folder.resolve("users"), Passwords.line("zoë", "pä:ss"));
    access = SettingsFile.parse("access: {htpasswd: '" + file + "'}").access();
  }

  private Optional<String> checkLater(String credentials) {
    now.set(now.get().plusSeconds(10));
    return authenticator.check(access, credentials).join();
  }

  @Test
  void hashesAPasswordOnce() {
    for (int i = 0; i < 5; i++) {
      assertThat(checkLater(Passwords.basic("zoë", "pä:ss"))).hasValue("zoë");
    }
    assertThat(authenticator.hashed()).isEqualTo(1);
  }

  @Test
  void refusesEverythingElse() {
    assertThat(
            Stream.of(
                Passwords.basic("zoë", "wrong"),
                Passwords.basic("zoë", ""),
                Passwords.basic("zoë", "x".repeat(200)),
                Passwords.basic("nobody", "pä:ss"),
                "Basic !!!",
                "Bearer abc",
                ""))
        .allMatch(credentials -> checkLater(credentials).isEmpty());
  }

  @Test
  void aChangedPasswordAppliesWithoutAReload() throws IOException {
    checkLater(Passwords.basic("zoë", "pä:ss"));

    Files.writeString(file, Passwords.line("zoë", "new"));
    Files.setLastModifiedTime(file, FileTime.from(Instant.EPOCH));

    await().until(() -> checkLater(Passwords.basic("zoë", "pä:ss")).isEmpty());
    assertThat(checkLater(Passwords.basic("zoë", "new"))).hasValue("zoë");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsTheFileAsEditorsSaveIt(String charset) throws IOException {
    Htpasswd clean = Htpasswd.read(file);
    String text = "\ufeff# users\r\n\r\n " + Files.readString(file).strip() + " \r\n";

    assertThat(Htpasswd.read(Files.writeString(file, text, Charset.forName(charset))))
        .isEqualTo(clean);
  }

  @Test
  void namesTheLineThatItCannotUse() throws IOException {
    Files.writeString(file, Passwords.line("a", "b") + "old:$apr1$salt$hash\n");
    assertThatThrownBy(() -> Htpasswd.read(file)).hasMessageContainingAll("line 2", "htpasswd -B");

    Files.writeString(file, Passwords.line("zoë", "b"), ISO_8859_1);
    assertThatThrownBy(() -> Htpasswd.read(file)).hasMessageContainingAll("line 1", "UTF-8");

    Files.writeString(file, "");
    assertThatThrownBy(() -> Htpasswd.read(file)).hasMessageContaining("lists no user");

    Files.writeString(file, Passwords.line("a", "b").repeat(2));
    assertThatThrownBy(() -> Htpasswd.read(file)).hasMessageContaining("a is listed twice");
  }
}
