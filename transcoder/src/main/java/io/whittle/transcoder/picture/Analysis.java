package io.whittle.transcoder.picture;

import io.whittle.config.PictureVersion.Format;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The result of a quality search, stored as a line such as {@code 1 2560x1600+0 WEBP 72 0.9651}.
 *
 * @param source the size of the input and its lossy steps, since another input needs another search
 */
record Analysis(String source, Format format, int quality, double ssim) {
  private static final Pattern TEXT =
      Pattern.compile("1 (\\S+) (JPEG|WEBP|AVIF) ([1-9]\\d?|100) ([01]\\.\\d{4})");

  /** Nothing when there is no text, or it is of another version or source. */
  static Optional<Analysis> parse(@Nullable String text, String source) {
    Matcher parts = TEXT.matcher(text == null ? "" : text);
    if (!parts.matches() || !parts.group(1).equals(source)) {
      return Optional.empty();
    }
    return Optional.of(
        new Analysis(
            source,
            Format.valueOf(parts.group(2)),
            Integer.parseInt(parts.group(3)),
            Double.parseDouble(parts.group(4))));
  }

  String text() {
    return String.format(Locale.ROOT, "1 %s %s %d %.4f", source, format, quality, ssim);
  }
}
