package io.whittle.proxy.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.Reason;
import io.whittle.config.Settings;
import io.whittle.config.file.SettingsFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ShippedFilesTest {
  @Test
  void theContainersConfigIsValid() {
    Settings settings = SettingsFile.load(Deployment.DOCKER.resolve("whittle.yaml"), Map.of());
    assertThat(settings.proxy().listen().loopback()).isFalse();
  }

  @Test
  void everyVariableInTheComposeFileChangesASetting() throws IOException {
    Map<String, String> none = Map.of("HOME", "/");
    Pattern fixed = Pattern.compile("(?m)^ +(WHITTLE_\\w+): ([^$\\s]+)$");
    assertThat(fixed.matcher(Files.readString(Deployment.DOCKER.resolve("compose.yaml"))).results())
        .isNotEmpty()
        .allSatisfy(
            line ->
                assertThat(
                        SettingsFile.parse("", Map.of("HOME", "/", line.group(1), line.group(2))))
                    .as(line.group())
                    .isNotEqualTo(SettingsFile.parse("", none)));
  }

  @ParameterizedTest
  @EnumSource
  void troubleshootingExplainsEveryReason(Reason reason) {
    assertThat(Path.of("../docs/troubleshooting.md"))
        .content()
        .contains("| `" + reason.token() + "` |" + (reason.lasting() ? " yes |" : " |"));
  }
}
