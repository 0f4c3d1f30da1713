package io.whittle.proxy.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import io.whittle.config.DescriptionVersion;
import io.whittle.config.MediaFormat;
import io.whittle.config.MediaKind;
import io.whittle.config.Settings;
import io.whittle.config.SoundVersion;
import io.whittle.config.Version;
import io.whittle.config.file.SettingsFile;
import io.whittle.proxy.message.Request;
import io.whittle.transcoder.description.UsageEnvironment;
import java.net.InetAddress;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TerminalTest {
  private static final Settings SETTINGS = SettingsFile.parse("");

  private static Device device(String token) {
    Request request =
        new Request(
            "GET",
            Url.parse("http://a.example/").orElseThrow(),
            Fields.of("Whittle-Profile", token, "Accept", "*/*"),
            "1.1",
            Request.Route.FORWARD,
            InetAddress.getLoopbackAddress(),
            null);
    return new Devices(SETTINGS).identify(request);
  }

  @ParameterizedTest
  @CsvSource({
    "320,  240,  0,        minimal",
    "640,  360,  0,        saver",
    "480,  800,  10000000, phone",
    "1080, 2400, 0,        tablet",
    "1080, 2400, 700000,   saver",
    "1080, 2400, 9600,     minimal",
    "0,    0,    1500000,  phone",
    "0,    0,    0,        phone"
  })
  void takesThePoorerOfDisplayAndNetwork(int width, int height, long capacity, String profile) {
    Terminal terminal =
        Terminal.of(new UsageEnvironment(width, height, Set.of(), capacity), SETTINGS);
    assertThat(device(terminal.token()).profile().name()).isEqualTo(profile);
  }

  @Test
  void formatsAndWidthReachTheVersions() {
    Set<MediaFormat> formats = Set.of(MediaFormat.WEBP, MediaFormat.VPX);
    Device device =
        device(Terminal.of(new UsageEnvironment(470, 800, formats, 0), SETTINGS).token());

    assertThat(device.key(MediaKind.PICTURE)).isEqualTo("picture-w480-s960-w-loose");
    assertThat(device.wants(MediaKind.VIDEO)).isEqualTo(Version.ORIGINAL);
    assertThat(device.wants(MediaKind.SOUND)).isEqualTo(new SoundVersion(96));
    assertThat(Version.parse(device.key(MediaKind.DESCRIPTION)))
        .contains(new DescriptionVersion(480, 96, 480, formats));
  }

  @Test
  void aHandWrittenTokenStaysOnTheLadder() {
    assertThat(device("ued1.phone.w471.d").key(MediaKind.PICTURE)).startsWith("picture-w480-");
    assertThat(device("ued1.saver.w99999.d").key(MediaKind.PICTURE)).startsWith("picture-w720-");
    assertThat(device("ued1.nothing.w480.d").profile().adapts()).isFalse();
  }
}
