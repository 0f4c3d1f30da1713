package io.whittle.proxy.device;

import io.whittle.config.PictureVersion.Format;
import io.whittle.config.TextVersion;
import io.whittle.config.Version;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The weights in an Accept or Accept-Encoding field (RFC 9110, section 12.4.2). */
final class Acceptance {
  private static final Pattern WEIGHT = Pattern.compile(";\\s*q\\s*=\\s*(\\d?\\.\\d+|\\d)");

  private final Map<String, Double> weights = new HashMap<>();

  private Acceptance(String field) {
    for (String member : field.toLowerCase(Locale.ROOT).split(",", -1)) {
      Matcher weight = WEIGHT.matcher(member);
      weights.putIfAbsent(
          Hints.token(member), weight.find() ? Double.parseDouble(weight.group(1)) : 1);
    }
  }

  /**
   * The formats that a picture may be sent in. A wildcard promises only JPEG and PNG, since clients
   * that know nothing newer send it too. WebP and AVIF count when nothing is preferred to them.
   */
  static Set<Format> pictureFormats(String accept) {
    Acceptance field = new Acceptance(accept.isBlank() ? "*/*" : accept);
    double jpeg = field.weight("image/jpeg", "image/*", "*/*");
    double webp = field.weight("image/webp");
    double avif = field.weight("image/avif");
    double best = Math.max(jpeg, Math.max(webp, avif));
    Set<Format> formats = EnumSet.allOf(Format.class);
    formats.removeIf(
        format ->
            switch (format) {
              case JPEG -> jpeg == 0;
              case PNG -> field.weight("image/png", "image/*", "*/*") == 0;
              case WEBP -> webp == 0 || webp < best;
              case AVIF -> avif == 0 || avif < best;
            });
    return formats;
  }

  /** The coding that the client likes best, or the original when it takes or prefers none. */
  static Version textVersion(String acceptEncoding) {
    Acceptance field = new Acceptance(acceptEncoding);
    double brotli = field.weight("br");
    double gzip = field.weight("gzip", "x-gzip", "*");
    double best = Math.max(brotli, gzip);
    if (best == 0 || best < field.weight("identity")) {
      return Version.ORIGINAL;
    }
    return brotli == best ? TextVersion.BROTLI : TextVersion.GZIP;
  }

  private double weight(String... mostSpecificFirst) {
    return Arrays.stream(mostSpecificFirst)
        .filter(weights::containsKey)
        .findFirst()
        .map(weights::get)
        .orElse(0.0);
  }
}
