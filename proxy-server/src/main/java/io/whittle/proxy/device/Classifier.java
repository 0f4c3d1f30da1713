package io.whittle.proxy.device;

import io.whittle.config.DescriptionVersion;
import io.whittle.config.ImageSettings;
import io.whittle.config.MediaKind;
import io.whittle.config.PictureVersion;
import io.whittle.config.PictureVersion.Format;
import io.whittle.config.Profile;
import io.whittle.config.Rule;
import io.whittle.config.Settings;
import io.whittle.config.SoundVersion;
import io.whittle.config.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The slow half of identification: a pure function from what a request shows to its device. */
final class Classifier {
  /** All that a device depends on. */
  record Evidence(Signals signals, Rules.Ruling ruling, @Nullable String chosen) {}

  private record Decision(Profile profile, Basis basis) {}

  private final Settings settings;
  private final boolean rulesReadUserAgent;

  Classifier(Settings settings, boolean rulesReadUserAgent) {
    this.settings = settings;
    this.rulesReadUserAgent = rulesReadUserAgent;
  }

  Device classify(Evidence evidence) {
    Rule.Action action = evidence.ruling.action();
    if (Downstream.asks(evidence.signals.profile())) {
      return Downstream.device(evidence.signals.profile(), action, settings);
    }
    Decision decision = decide(evidence);
    return new Device(
        decision.profile,
        decision.basis,
        action,
        kind -> action == null ? want(kind, decision, evidence.signals) : Device.Want.UNTOUCHED);
  }

  private Decision decide(Evidence evidence) {
    Signals signals = evidence.signals;
    String header = Hints.token(signals.profile());
    return named(Terminal.parse(header).map(Terminal::profile).orElse(header), Basis.HEADER)
        .or(() -> named(evidence.ruling.profile(), Basis.RULE))
        .or(() -> named(evidence.chosen, Basis.CHOICE))
        .or(() -> Hints.networkProfile(signals).flatMap(name -> named(name, Basis.NETWORK)))
        .orElseGet(() -> new Decision(settings.profile(formFactor(signals)), Basis.USER_AGENT));
  }

  /** "Not mobile" settles nothing, since tablets say it too. */
  private static String formFactor(Signals signals) {
    return Hints.mobile(signals) ? "phone" : UserAgents.profile(signals.userAgent());
  }

  private Optional<Decision> named(@Nullable String name, Basis basis) {
    return Optional.ofNullable(name)
        .map(settings.profiles()::get)
        .map(profile -> new Decision(profile, basis));
  }

  private Device.Want want(MediaKind kind, Decision decision, Signals signals) {
    if (kind == MediaKind.OTHER || (kind == MediaKind.TEXT && !settings.text().compress())) {
      return Device.Want.UNTOUCHED;
    }
    List<String> varies = profileFields(decision.basis);
    if (!decision.profile.adapts()) {
      return new Device.Want(Version.ORIGINAL, varies);
    }
    if (kind == MediaKind.PICTURE) {
      varies.addAll(List.of("Accept", "Sec-CH-Width", "Sec-CH-Viewport-Width", "Sec-CH-DPR"));
    } else if (kind == MediaKind.TEXT) {
      varies.add("Accept-Encoding");
    }
    return new Device.Want(version(kind, decision.profile, signals), varies);
  }

  /** The field that decided, and those that would have come before it. */
  private List<String> profileFields(Basis basis) {
    List<String> fields = new ArrayList<>(List.of("Whittle-Profile"));
    if (basis == Basis.NETWORK || basis == Basis.USER_AGENT) {
      fields.addAll(List.of("Save-Data", "ECT", "Downlink"));
    }
    if (basis == Basis.USER_AGENT) {
      fields.add("Sec-CH-UA-Mobile");
    }
    if (basis == Basis.USER_AGENT || rulesReadUserAgent) {
      fields.add("User-Agent");
    }
    return fields;
  }

  private Version version(MediaKind kind, Profile profile, Signals signals) {
    Terminal terminal =
        Terminal.parse(Hints.token(signals.profile()))
            .orElseGet(() -> new Terminal(profile.name(), 0, Set.of()));
    if ((kind == MediaKind.VIDEO || kind == MediaKind.SOUND) && !terminal.plays(kind)) {
      return Version.ORIGINAL;
    }
    return switch (kind) {
      case PICTURE -> picture(profile, signals, terminal);
      case VIDEO -> profile.videoVersion();
      case SOUND -> new SoundVersion(profile.soundKbps());
      case DESCRIPTION -> description(profile, terminal);
      case TEXT -> Acceptance.textVersion(signals.acceptEncoding());
      case OTHER -> Version.ORIGINAL;
    };
  }

  private Version description(Profile profile, Terminal terminal) {
    int width = terminal.pictureWidth(profile, settings);
    boolean loose = settings.images().layout() != ImageSettings.Layout.KEEP;
    return new DescriptionVersion(
        profile.videoShortSide(),
        terminal.plays(MediaKind.SOUND) ? profile.soundKbps() : 0,
        width == 0 && loose ? profile.pictureWidth() : width,
        terminal.decodes());
  }

  private Version picture(Profile profile, Signals signals, Terminal terminal) {
    Set<Format> formats =
        terminal.pictureFormats().orElseGet(() -> Acceptance.pictureFormats(signals.accept()));
    int display = terminal.pictureWidth(profile, settings);
    if (formats.isEmpty()) {
      return Version.ORIGINAL;
    }
    ImageSettings images = settings.images();
    return new PictureVersion(
        Hints.width(signals, images.widths(), display > 0 ? display : profile.pictureWidth()),
        profile.ssimThousandths(),
        images.quality().fixed(),
        formats,
        images.layout() == ImageSettings.Layout.KEEP && !Hints.sized(signals) && display == 0);
  }
}
