package io.whittle.proxy.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.config.value.HostPort;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PurgeCommandTest {
  @TempDir Path folder;

  @Test
  void purgesThroughTheAdminPortWithTheConfiguredToken() throws IOException {
    Path config;
    try (ScriptedOrigin origin =
            ScriptedOrigin.start().otherwise(seen -> Reply.ok("a").maxAge(60));
        RunningProxy proxy = RunningProxy.start("admin: {token: sesame}")) {
      String url = origin.url("/photos/1?size=2");
      proxy.get(url);
      await().until(() -> !proxy.stored(url).isEmpty());
      CommandRun refused = CommandRun.of("purge", url, "--config", config(proxy, "wrong"));
      assertThat(refused.exitCode()).isEqualTo(1);
      assertThat(refused.err()).contains("admin.token");

      config = config(proxy, "sesame");
      assertThat(CommandRun.of("purge", origin.url("/photos/"), "--config", config).out())
          .contains("Purged 0 resources.");
      assertThat(
              CommandRun.of("purge", origin.url("/photos/"), "--prefix", "--config", config).out())
          .contains("Purged 1 resource.");
      assertThat(proxy.get(url).result("outcome")).isEqualTo("miss");
    }
    assertThat(CommandRun.of("purge", "http://origin.test/", "--config", config).err())
        .contains("is Whittle running");
    assertThat(CommandRun.of("purge", "origin.test/a", "--config", config).exitCode()).isEqualTo(2);
  }

  private Path config(RunningProxy proxy, String token) throws IOException {
    HostPort admin = HostPort.of(proxy.whittle().adminAddress());
    return Files.writeString(
        folder.resolve("whittle.yaml"), "admin: {listen: '%s', token: %s}".formatted(admin, token));
  }
}
