package io.whittle.proxy.device;

import io.whittle.config.MediaFormat;
import io.whittle.config.MediaKind;
import io.whittle.config.PictureVersion;
import io.whittle.config.Profile;
import io.whittle.config.Settings;
import io.whittle.config.VideoVersion;
import io.whittle.transcoder.description.UsageEnvironment;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A usage environment description, reduced to rungs of the existing ladders. Its token holds all of
 * it, so any node understands it at any time. A client can write one by hand, so what is read from
 * a token is clamped again.
 *
 * @param displayWidth 0 when it is not known
 */
public record Terminal(String profile, int displayWidth, Set<MediaFormat> decodes) {
  private static final Pattern TOKEN =
      Pattern.compile("ued1\\.([a-z][a-z0-9-]{0,31})\\.w(\\d{1,5})\\.d([a-z]{0,26})");

  private static final List<String> POOREST_FIRST = List.of("minimal", "saver", "phone", "tablet");

  /** The poorer of the profile that fills the display and the one that the network carries. */
  public static Terminal of(UsageEnvironment described, Settings settings) {
    List<Profile> ladder = POOREST_FIRST.stream().map(settings::profile).toList();
    int width = described.displayWidth();
    int shortSide = Math.min(width, described.displayHeight());
    boolean known = width > 0 || described.bitsPerSecond() > 0;
    Profile chosen = known ? ladder.get(0) : settings.profile("phone");
    for (Profile richer : known ? ladder : List.<Profile>of()) {
      boolean fills =
          width > 0 && chosen.videoShortSide() >= shortSide && chosen.pictureWidth() >= width;
      if (!fills && carries(described.bitsPerSecond(), richer)) {
        chosen = richer;
      }
    }
    return new Terminal(chosen.name(), rung(width, chosen, settings), described.decodes());
  }

  static Optional<Terminal> parse(String token) {
    Matcher parts = TOKEN.matcher(token);
    return parts.matches()
        ? Optional.of(
            new Terminal(
                parts.group(1),
                Integer.parseInt(parts.group(2)),
                MediaFormat.parse(parts.group(3))))
        : Optional.empty();
  }

  /** The value for Whittle-Profile. */
  public String token() {
    return "ued1." + profile + ".w" + displayWidth + ".d" + MediaFormat.letters(decodes);
  }

  /** The width of pictures for this display, or 0 when the display is not known. */
  int pictureWidth(Profile chosen, Settings settings) {
    return rung(displayWidth, chosen, settings);
  }

  /** The formats that pictures may be sent in, if the description names any. */
  Optional<Set<PictureVersion.Format>> pictureFormats() {
    if (decodes.stream().noneMatch(format -> format.kind() == MediaKind.PICTURE)) {
      return Optional.empty();
    }
    Set<PictureVersion.Format> formats = EnumSet.allOf(PictureVersion.Format.class);
    formats.removeIf(format -> !decodes.contains(MediaFormat.valueOf(format.name())));
    return Optional.of(formats);
  }

  /** Whether the terminal plays what Whittle makes of this kind of media. */
  boolean plays(MediaKind kind) {
    return MediaFormat.AAC.playsOn(decodes)
        && (kind == MediaKind.SOUND || MediaFormat.H264.playsOn(decodes));
  }

  private static boolean carries(long bitsPerSecond, Profile profile) {
    long kbps = (long) VideoVersion.ceilingKbps(profile.videoShortSide()) + profile.soundKbps();
    return bitsPerSecond == 0 || bitsPerSecond >= kbps * 1000;
  }

  private static int rung(int width, Profile profile, Settings settings) {
    return width == 0 ? 0 : Hints.rung(width, settings.images().widths(), profile.pictureWidth());
  }
}
