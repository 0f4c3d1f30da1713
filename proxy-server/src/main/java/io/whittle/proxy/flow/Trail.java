package io.whittle.proxy.flow;

import org.jspecify.annotations.Nullable;

/**
 * How a response came about, for Cache-Status (RFC 9211).
 *
 * @param forward why the origin was asked, or null when it was not
 * @param forwardStatus what it answered, or 0 when it did not
 * @param stored whether its answer is being stored
 * @param collapsed whether the request shared another's fetch
 */
record Trail(@Nullable Forward forward, int forwardStatus, boolean stored, boolean collapsed) {
  static final Trail HIT = new Trail(null, 0, false, false);

  static Trail forwarded(Forward why, int status) {
    return new Trail(why, status, false, false);
  }

  /** Whether the origin saw the client's own conditions, there being nothing stored to validate. */
  boolean passedConditionsOn() {
    return forward != null && forward != Forward.STALE && forward != Forward.REQUEST && !collapsed;
  }

  String field(long freshMillis) {
    long ttl = Math.floorDiv(freshMillis, 1000);
    if (forward == null) {
      return "whittle; hit; ttl=" + ttl;
    }
    return "whittle; fwd="
        + forward.token()
        + (forwardStatus == 0 ? "" : "; fwd-status=" + forwardStatus)
        + (stored ? "; stored; ttl=" + ttl : "")
        + (collapsed ? "; collapsed" : "");
  }
}
