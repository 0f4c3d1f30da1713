package io.whittle.proxy.device;

import io.whittle.config.ImageSettings;
import io.whittle.config.MediaKind;
import io.whittle.config.PictureVersion;
import io.whittle.config.Profile;
import io.whittle.config.Rule;
import io.whittle.config.Settings;
import io.whittle.config.SoundVersion;
import io.whittle.config.Version;
import io.whittle.config.VideoVersion;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Another Whittle as a client. It names the one version that it wants, whatever device its own
 * client is. It does so in Whittle-Profile, which every response that could be adapted varies on,
 * so a cache between the two keeps its answers apart.
 */
public final class Downstream {
  private static final String NAME = "downstream";
  private static final String PREFIX = NAME + "; version=";
  private static final List<String> VARIES = List.of("Whittle-Profile");

  private Downstream() {}

  /** The value of Whittle-Profile that asks a parent for this version. */
  public static String asking(String versionKey) {
    return PREFIX + versionKey;
  }

  /** Whether a value of Whittle-Profile comes from another Whittle. */
  public static boolean asks(String profileField) {
    return profileField.startsWith(PREFIX);
  }

  static Device device(String profileField, Rule.@Nullable Action action, Settings settings) {
    Version version =
        Version.parse(profileField.substring(PREFIX.length()))
            .filter(asked -> action == null && isOnOffer(asked, settings))
            .orElse(Version.ORIGINAL);
    Profile like = settings.profile(Profile.ORIGINAL);
    Profile profile =
        version.equals(Version.ORIGINAL)
            ? like
            : new Profile(
                NAME,
                like.pictureWidth(),
                like.ssim(),
                like.videoShortSide(),
                like.soundKbps(),
                Profile.FirstView.ORIGINAL,
                false);
    return new Device(
        profile,
        Basis.DOWNSTREAM,
        action,
        kind ->
            kind == MediaKind.OTHER
                ? Device.Want.UNTOUCHED
                : new Device.Want(kind == kindOf(version) ? version : Version.ORIGINAL, VARIES));
  }

  private static MediaKind kindOf(Version version) {
    if (version instanceof PictureVersion) {
      return MediaKind.PICTURE;
    }
    return version instanceof VideoVersion ? MediaKind.VIDEO : MediaKind.SOUND;
  }

  /** Any client can send the field, so it gets only what one of this node's devices could get. */
  private static boolean isOnOffer(Version version, Settings settings) {
    return settings.profiles().values().stream()
        .filter(Profile::adapts)
        .anyMatch(profile -> yields(profile, version, settings.images()));
  }

  private static boolean yields(Profile profile, Version version, ImageSettings images) {
    if (version instanceof PictureVersion picture) {
      int width = picture.width();
      int ssim = profile.ssimThousandths();
      return (width == profile.pictureWidth() || images.widths().contains(width))
          && !picture.formats().isEmpty()
          && picture.equals(
              new PictureVersion(
                  width, ssim, images.quality().fixed(), picture.formats(), picture.keepLayout()));
    }
    return version.equals(new SoundVersion(profile.soundKbps()))
        || version.equals(profile.videoVersion());
  }
}
