package io.whittle.transcoder;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a picture's {@link Rendition#notes} say. Only an opaque, still photograph has them, since
 * nothing else is a sound source for a further version.
 *
 * @param naturalWidth the size at which a browser lays out the original
 * @param ssim how close the picture is to the original, or 1 when that was not measured
 */
public record PictureNotes(int naturalWidth, int naturalHeight, double ssim) {
  private static final Pattern TEXT = Pattern.compile("1 (\\d{1,6})x(\\d{1,6}) ([01]\\.\\d{4})");

  public static Optional<PictureNotes> parse(String notes) {
    Matcher parts = TEXT.matcher(notes);
    if (!parts.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        new PictureNotes(
            Integer.parseInt(parts.group(1)),
            Integer.parseInt(parts.group(2)),
            Double.parseDouble(parts.group(3))));
  }

  public String text() {
    return String.format(Locale.ROOT, "1 %dx%d %.4f", naturalWidth, naturalHeight, ssim);
  }
}
