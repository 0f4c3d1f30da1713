package io.whittle.proxy.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  @TempDir Path folder;

  @Test
  void printsTheSettingsInForce() throws IOException {
    CommandRun run = check("cache: {size: 2 gb}");
    assertThat(run.exitCode()).isZero();
    assertThat(run.out()).contains("  size: 2GB\n", "  policy: acc\n");
  }

  @Test
  void aMistakeIsOneLineAndExitCodeTwo() throws IOException {
    CommandRun run = check("cache:\n  polcy: lru\n");
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err())
        .hasLineCount(1)
        .contains("whittle.yaml:2: cache.polcy: unknown key; did you mean cache.policy?");
  }

  @Test
  void aMissingFileOrCommandIsBadInputToo() {
    assertThat(CommandRun.of("check", "--config", folder.resolve("none")).exitCode()).isEqualTo(2);
    assertThat(CommandRun.of("chek").err()).contains("Did you mean: whittle check");
    assertThat(CommandRun.of().exitCode()).isEqualTo(2);
  }

  private CommandRun check(String yaml) throws IOException {
    return CommandRun.of(
        "check", "--config", Files.writeString(folder.resolve("whittle.yaml"), yaml));
  }
}
