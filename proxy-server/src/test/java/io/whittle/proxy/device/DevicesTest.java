package io.whittle.proxy.device;

import static io.whittle.config.MediaKind.PICTURE;
import static io.whittle.config.MediaKind.TEXT;
import static io.whittle.config.MediaKind.VIDEO;
import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.config.Version;
import io.whittle.config.file.SettingsFile;
import io.whittle.config.value.Addresses;
import io.whittle.proxy.message.Request;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class DevicesTest {
  private static final String PHONE = "Mozilla/5.0 (Linux; Android 10; K) Chrome/126 Mobile Safari";

  private final Devices devices = new Devices(SettingsFile.parse(""));

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "/devices.csv", delimiter = '|')
  void knowsBrowsersByUserAgentAndAcceptAlone(
      String name, String userAgent, String accept, String profile, String formats) {
    Fields fields = userAgent == null ? Fields.EMPTY : Fields.of("user-agent", userAgent);
    Device device = devices.identify(get(accept == null ? fields : fields.plus("Accept", accept)));
    assertThat(device.profile().name()).as(name).isEqualTo(profile);
    assertThat(device.key(PICTURE))
        .endsWith(formats == null ? "original" : "-" + formats + "-keep");
    assertThat(device.wants(MediaKind.OTHER)).isEqualTo(Version.ORIGINAL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          Save-Data: on => picture-w720-s940-jp-keep
          Save-Data: off => picture-w1080-s960-jp-keep
          ECT: 3g => picture-w720-s940-jp-keep
          ECT: slow-2g|Save-Data: on => picture-w480-s920-jp-keep
          ECT: 4g|Downlink: 0.4 => picture-w720-s940-jp-keep
          Downlink: 0.05 => picture-w480-s920-jp-keep
          Downlink: 0 => picture-w1080-s960-jp-keep
          Whittle-Profile: "Tablet"|ECT: 2g => picture-w1600-s970-jp-keep
          Whittle-Profile: original|Save-Data: on => original
          Whittle-Profile: unheard-of => picture-w1080-s960-jp-keep
          Sec-CH-Width: 361 => picture-w480-s960-jp-loose
          Sec-CH-Width: 99999999 => picture-w1080-s960-jp-loose
          Sec-CH-Width: -5 => picture-w1080-s960-jp-keep
          Sec-CH-Viewport-Width: 360|Sec-CH-DPR: 2 => picture-w720-s960-jp-keep
          Sec-CH-Viewport-Width: 412|Sec-CH-DPR: 2.625 => picture-w1080-s960-jp-keep
          Sec-CH-Viewport-Width: 360|Sec-CH-DPR: NaN => picture-w1080-s960-jp-keep
          Accept: image/* => picture-w1080-s960-jp-keep
          Accept: image/avif;q=0, image/webp, */* => picture-w1080-s960-jpw-keep
          Accept: image/avif;q=0.5, image/webp;q=0.9, */*;q=0.1 => picture-w1080-s960-jpw-keep
          Accept: image/webp; Q=0.5, image/jpeg => picture-w1080-s960-j-keep
          Accept: image/webp|Accept: image/png => picture-w1080-s960-pw-keep
          Accept: application/json => original
          """)
  void followsHintsInOrderOfPrecedence(String lines, String key) {
    Fields fields = Fields.of(lines.split(": |\\|")).plus("User-Agent", PHONE);
    assertThat(devices.identify(get(fields)).key(PICTURE)).isEqualTo(key);
  }

  @Test
  void hintsCannotMintVersions() {
    Set<String> keys = new HashSet<>();
    for (int width = 1; width < 3000; width += 7) {
      Fields fields = Fields.of("Sec-CH-UA-Mobile", "?1", "Sec-CH-Width", Integer.toString(width));
      keys.add(devices.identify(get(fields)).key(PICTURE));
    }
    assertThat(keys).hasSize(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          gzip, deflate, br, zstd => br
          gzip, br;q=0.5 => gzip
          gzip;q=0, deflate => original
          identity, gzip;q=0.5 => original
          * => gzip
          '' => original
          """)
  void choosesAContentCoding(String acceptEncoding, String key) {
    Device device =
        devices.identify(get(Fields.of("User-Agent", PHONE, "Accept-Encoding", acceptEncoding)));
    assertThat(device.key(TEXT)).isEqualTo(key);
    assertThat(device.varies(TEXT)).contains("Accept-Encoding", "User-Agent");
  }

  @Test
  void variesOnlyOnWhatCouldChangeTheChoice() {
    Device named = devices.identify(get(Fields.of("Whittle-Profile", "saver")));
    assertThat(named.varies(VIDEO)).containsExactly("Whittle-Profile");
    assertThat(named.varies(PICTURE)).contains("Accept", "Sec-CH-Width").doesNotContain("ECT");
    assertThat(named.varies(MediaKind.OTHER)).isEmpty();
    assertThat(devices.identify(get(Fields.EMPTY)).varies(PICTURE)).contains("User-Agent");
  }

  @Test
  void remembersADevice() {
    Device first = devices.identify(get(Fields.of("User-Agent", PHONE, "Cookie", "a")));
    assertThat(devices.identify(get(Fields.of("User-Agent", PHONE, "Cookie", "b"))))
        .isSameAs(first);
  }

  @Test
  void rulesForceProfilesAndExemptRequests() {
    Devices ruled =
        new Devices(
            SettingsFile.parse(
                """
                rules:
                  - {clients: 10.8.0.0/16, users: crew, profile: minimal}
                  - {user-agents: KIOSK, profile: tablet}
                  - {paths: "/maps/*", action: never-adapt}
                  - {hosts: .bank.example, action: bypass}
                """));
    Fields kiosk = Fields.of("User-Agent", "Kiosk/1", "Save-Data", "on");
    assertThat(ruled.identify(request("http://a/", kiosk, "10.8.0.1", "crew")).profile().name())
        .isEqualTo("minimal");
    assertThat(ruled.identify(request("http://a/", kiosk, "10.9.0.1", "crew")).profile().name())
        .isEqualTo("tablet");
    assertThat(ruled.identify(get(kiosk.plus("Whittle-Profile", "phone"))).basis())
        .isEqualTo(Basis.HEADER);

    Device map = ruled.identify(request("http://a/maps/1.png?x", kiosk, "10.0.0.1", null));
    assertThat(map.wants(PICTURE)).isEqualTo(Version.ORIGINAL);
    assertThat(map.bypass()).isEqualTo(Reason.BYPASS);
    assertThat(map.skipsCache()).isFalse();
    Request bank = request("http://www.bank.example/maps/1", kiosk, "10.0.0.1", null);
    assertThat(ruled.identify(bank).skipsCache()).isTrue();
  }

  @Test
  void aChoiceHoldsForOneClientUntilItIsTakenBack() {
    Choices choices = new Choices();
    Devices choosing = new Devices(SettingsFile.parse(""), choices);
    Request chooser = request("http://a/", Fields.EMPTY, "10.0.0.1", null);
    choices.choose(chooser, "saver");
    assertThat(choosing.identify(chooser).profile().name()).isEqualTo("saver");
    assertThat(choosing.identify(get(Fields.EMPTY)).profile().adapts()).isFalse();
    choices.choose(chooser, null);
    assertThat(choosing.identify(chooser).profile().adapts()).isFalse();
  }

  private static Request get(Fields fields) {
    return request("http://origin.example/a.jpg", fields, "127.0.0.1", null);
  }

  private static Request request(String url, Fields fields, String client, String user) {
    return new Request(
        "GET",
        Url.parse(url).orElseThrow(),
        fields,
        "1.1",
        Request.Route.FORWARD,
        Addresses.parse(client),
        user);
  }
}
