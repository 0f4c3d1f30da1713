package io.whittle.config.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.Profile;
import io.whittle.config.Settings;
import io.whittle.config.value.HostPort;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SettingsFileTest {
  @Test
  void needsNoFile() {
    Settings settings = SettingsFile.load(null, Map.of());
    assertThat(settings.proxy().listen()).isEqualTo(new HostPort("127.0.0.1", 3128));
    assertThat(settings.cache().size().bytes()).isEqualTo(10L << 30);
    assertThat(settings.profiles().keySet())
        .containsExactly("original", "tablet", "phone", "saver", "minimal");
    assertThat(settings.profile("saver"))
        .isEqualTo(new Profile("saver", 720, 0.94, 360, 48, Profile.FirstView.STREAM, false));
  }
}
