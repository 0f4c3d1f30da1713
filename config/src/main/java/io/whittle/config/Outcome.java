package io.whittle.config;

import java.util.Locale;

/** Where a response came from. The tokens appear in headers, logs and metrics. */
public enum Outcome {
  /** The wanted version is stored. */
  EXACT_HIT,
  /** The analysis is stored, so only the last encode runs. */
  META_HIT,
  /** The wanted version is made from a stored richer one, without the origin. */
  TRANSCODE_HIT,
  /** Fetched from the parent or the origin, adapted and stored. */
  MISS,
  /** Not storable; adapted all the same if it is media. */
  PASS,
  /** Bytes relayed unread, after CONNECT or a protocol upgrade. */
  TUNNEL,
  /** Answered by Whittle itself: a refusal, an error or one of its own pages. */
  LOCAL;

  private final String token = name().toLowerCase(Locale.ROOT).replace('_', '-');

  public String token() {
    return token;
  }
}
