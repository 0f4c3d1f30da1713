package io.whittle.proxy.device;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads client hints. One that is malformed counts as missing. */
final class Hints {
  private static final Pattern NUMBER = Pattern.compile("\\d{1,15}(\\.\\d{1,20})?");

  /** The Network Information API's ceilings for 2g and 3g, in Mbit/s. */
  private static final double DOWNLINK_2G = 0.07;

  private static final double DOWNLINK_3G = 0.7;

  private Hints() {}

  /** The built-in profile that the slowest of the network hints calls for, if any does. */
  static Optional<String> networkProfile(Signals signals) {
    String type = token(signals.ect());
    double downlink = positive(signals.downlink()).orElse(Double.MAX_VALUE);
    if (type.equals("2g") || type.equals("slow-2g") || downlink <= DOWNLINK_2G) {
      return Optional.of("minimal");
    }
    if (type.equals("3g") || downlink <= DOWNLINK_3G || token(signals.saveData()).equals("on")) {
      return Optional.of("saver");
    }
    return Optional.empty();
  }

  static boolean mobile(Signals signals) {
    return token(signals.mobile()).equals("?1");
  }

  /** Whether the page gives the picture a size of its own, so that its natural size is unused. */
  static boolean sized(Signals signals) {
    return positive(signals.width()).isPresent();
  }

  /** The next rung up from the hinted width, and never more than the profile allows. */
  static int width(Signals signals, List<Integer> ladder, int most) {
    double ratio = Math.max(1, positive(signals.dpr()).orElse(Double.MAX_VALUE));
    double needed =
        positive(signals.width())
            .or(() -> positive(signals.viewportWidth()).map(viewport -> viewport * ratio))
            .orElse((double) most);
    return rung(needed, ladder, most);
  }

  static int rung(double needed, List<Integer> ladder, int most) {
    return ladder.stream().filter(rung -> rung >= needed && rung < most).findFirst().orElse(most);
  }

  /** The first member of a field, in lower case and without quotes or parameters. */
  static String token(String value) {
    return value.split("[,;]", 2)[0].replace("\"", "").strip().toLowerCase(Locale.ROOT);
  }

  private static Optional<Double> positive(String value) {
    return Optional.of(token(value))
        .filter(NUMBER.asMatchPredicate())
        .map(Double::valueOf)
        .filter(number -> number > 0);
  }
}
