package io.whittle.proxy.pages;

import io.whittle.config.Profile;
import io.whittle.config.Settings;
import io.whittle.config.value.Addresses;
import io.whittle.config.value.HostPattern;
import io.whittle.proxy.device.Basis;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.tls.CertificateAuthority;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The page on which people see and choose their device's profile, and get the CA. */
final class SetupPage {
  static final String AUTOMATIC = "/profile";

  private static final String PAGE = Assets.text(SetupPage.class, "setup.html");
  private static final String WITH_CA = Assets.text(SetupPage.class, "setup-ca.html");
  private static final String WITHOUT_CA =
      "<p>This proxy does not open HTTPS connections. They pass through it unread, and so"
          + " unreduced. There is nothing to install.</p>";
  private static final String OPTION =
      """
      <button formaction="{{action}}" aria-pressed="{{pressed}}">
        <strong>{{name}}</strong> <span>{{effect}}</span>
      </button>
      """;
  private static final String OVERRULED =
      "<p class=\"notice\">A choice here has no effect while {{basis}} sets the profile.</p>";

  private final Settings settings;
  private final Html https;

  SetupPage(Settings settings, Optional<CertificateAuthority> ca) {
    this.settings = settings;
    this.https = ca.map(this::withCa).orElseGet(() -> Html.of(WITHOUT_CA, Map.of()));
  }

  static String actionFor(Profile profile) {
    return AUTOMATIC + "/" + profile.name();
  }

  Html render(Request request, Device device, @Nullable String chosen) {
    String basis = device.basis().phrase();
    boolean overruled = device.basis().compareTo(Basis.CHOICE) < 0;
    return Html.of(
        PAGE,
        Map.of(
            "profile", device.profile().name(),
            "effect", effect(device.profile()),
            "basis", basis,
            "client", Addresses.format(request.client()),
            "userAgent", Objects.toString(request.fields().get("User-Agent"), "none"),
            "owner", request.user() == null ? "this network address" : "your sign-in",
            "notice", overruled ? Html.of(OVERRULED, Map.of("basis", basis)) : Html.NOTHING,
            "options", options(chosen),
            "https", https));
  }

  private Html options(@Nullable String chosen) {
    Html automatic =
        option(AUTOMATIC, "automatic", "Follows the device and its data saver.", chosen == null);
    Stream<Html> named =
        settings.profiles().values().stream()
            .map(
                each ->
                    option(actionFor(each), each.name(), effect(each), each.name().equals(chosen)));
    return Html.joined(Stream.concat(Stream.of(automatic), named));
  }

  private static Html option(String action, String name, String effect, boolean pressed) {
    return Html.of(
        OPTION, Map.of("action", action, "name", name, "effect", effect, "pressed", pressed));
  }

  private static String effect(Profile profile) {
    if (!profile.adapts()) {
      return "Everything arrives as the site sent it.";
    }
    return "Pictures up to %d pixels wide, video %s %dp, sound at %d kbit/s."
        .formatted(
            profile.pictureWidth(),
            profile.keyframes() ? "as slides at" : "at",
            profile.videoShortSide(),
            profile.soundKbps());
  }

  private Html withCa(CertificateAuthority ca) {
    return Html.of(
        WITH_CA,
        Map.of(
            "fingerprint", ca.fingerprint(),
            "intercepted", hosts(settings.tls().intercept()),
            "bypassed", hosts(settings.tls().bypass())));
  }

  private static String hosts(List<HostPattern> patterns) {
    if (patterns.isEmpty()) {
      return "none";
    }
    return patterns.stream()
        .map(pattern -> pattern.text().equals("*") ? "all sites" : pattern.text())
        .collect(Collectors.joining(", "));
  }
}
