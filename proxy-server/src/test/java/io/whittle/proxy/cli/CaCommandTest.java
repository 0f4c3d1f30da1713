package io.whittle.proxy.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.proxy.tls.Pem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaCommandTest {
  @TempDir Path folder;
  Path config;

  @BeforeEach
  void writeConfig() throws IOException {
    config = Files.writeString(folder.resolve("whittle.yaml"), "tls: {ca-dir: '" + ca("") + "'}");
  }

  private Path ca(String name) {
    return folder.resolve("ca").resolve(name);
  }

  @Test
  void makesAnOwnerOnlyKeyAndNeverReplacesIt() throws IOException {
    assertThat(CommandRun.of("ca", "init", "--config", config).exitCode()).isZero();
    String key = Files.readString(ca("ca-key.pem"));
    Files.delete(ca("ca.pem"));

    CommandRun again = CommandRun.of("ca", "init", "--config", config);

    assertThat(again.exitCode()).isEqualTo(2);
    assertThat(again.err()).contains("never overwritten");
    assertThat(ca("ca-key.pem")).hasContent(key);
    assertThat(Files.getPosixFilePermissions(ca("ca-key.pem")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void exportsTheCertificateAsPemOrDer() throws IOException {
    assertThat(CommandRun.of("ca", "export", "-c", config).err()).contains("whittle ca init");
    CommandRun.of("ca", "init", "-c", config);
    Path der = folder.resolve("ca.der");

    String pem = CommandRun.of("ca", "export", "-c", config).out();
    CommandRun.of("ca", "export", "-c", config, "-o", der);

    assertThat(pem).isEqualTo(Files.readString(ca("ca.pem"))).doesNotContain("KEY");
    assertThat(Pem.encode("CERTIFICATE", Files.readAllBytes(der))).isEqualTo(pem);
    assertThat(CommandRun.of("ca", "export", "-c", config, "-o", ca("ca-key.pem")).exitCode())
        .isEqualTo(2);
  }

  @Test
  void refusesAFormatThatItDoesNotKnow() throws IOException {
    CommandRun.of("ca", "init", "-c", config);
    Files.writeString(ca("format"), "2\n");

    assertThat(CommandRun.of("ca", "export", "-c", config).err()).contains("has format 2");
  }
}
