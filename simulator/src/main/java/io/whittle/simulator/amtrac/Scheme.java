package io.whittle.simulator.amtrac;

import java.util.Locale;

/** What the proxy keeps of a version that it has transcoded. */
public enum Scheme {
  NO_CACHE,
  FULL_ONLY,
  METADATA_ONLY,
  AMTRAC;

  String token() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
