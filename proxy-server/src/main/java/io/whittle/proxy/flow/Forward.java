package io.whittle.proxy.flow;

import java.util.Locale;

/** Why a request went to the origin, in the words of RFC 9211, section 2.2. */
enum Forward {
  BYPASS,
  METHOD,
  URI_MISS,
  VARY_MISS,
  MISS,
  REQUEST,
  STALE;

  private final String token = name().toLowerCase(Locale.ROOT).replace('_', '-');

  String token() {
    return token;
  }
}
