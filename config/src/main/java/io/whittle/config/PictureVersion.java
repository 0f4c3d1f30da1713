package io.whittle.config;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A picture cut down for one class of device.
 *
 * @param width the most pixels across that the device needs
 * @param ssimThousandths the luma SSIM to reach, when {@code fixedQuality} is 0
 * @param fixedQuality an encoder quality from 1 to 100 that replaces the search, or 0
 * @param formats what the client decodes
 * @param keepLayout whether the picture's natural size in a browser must stay the same
 */
public record PictureVersion(
    int width, int ssimThousandths, int fixedQuality, Set<Format> formats, boolean keepLayout)
    implements Version {
  private static final Pattern KEY =
      Pattern.compile("picture-w(\\d{1,5})-([sq])(\\d{1,4})-(j?p?w?a?)-(keep|loose)");

  /** The formats that Whittle writes. */
  public enum Format {
    JPEG,
    PNG,
    WEBP,
    AVIF;

    private char letter() {
      return Character.toLowerCase(name().charAt(0));
    }

    public String contentType() {
      return "image/" + name().toLowerCase(Locale.ROOT);
    }
  }

  public PictureVersion {
    formats = Set.copyOf(formats);
    ssimThousandths = fixedQuality > 0 ? 0 : ssimThousandths;
  }

  static Optional<PictureVersion> parse(String key) {
    Matcher parts = KEY.matcher(key);
    if (!parts.matches()) {
      return Optional.empty();
    }
    int quality = Integer.parseInt(parts.group(3));
    Set<Format> formats = EnumSet.allOf(Format.class);
    formats.removeIf(format -> parts.group(4).indexOf(format.letter()) < 0);
    return Optional.of(
        new PictureVersion(
            Integer.parseInt(parts.group(1)),
            quality,
            parts.group(2).equals("q") ? quality : 0,
            formats,
            parts.group(5).equals("keep")));
  }

  @Override
  public String key() {
    StringBuilder key = new StringBuilder("picture-w").append(width);
    key.append(fixedQuality > 0 ? "-q" + fixedQuality : "-s" + ssimThousandths).append('-');
    for (Format format : Format.values()) {
      if (formats.contains(format)) {
        key.append(format.letter());
      }
    }
    return key.append(keepLayout ? "-keep" : "-loose").toString();
  }
}
