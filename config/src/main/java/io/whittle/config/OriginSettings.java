package io.whittle.config;

import java.time.Duration;

/** The {@code origin} section. */
public record OriginSettings(
    @Key(doc = "The time to look a name up, connect and shake hands.", fallback = "10s", min = 1)
        Duration connectTimeout,
    @Key(doc = "The longest silence before or within a response.", fallback = "60s", min = 1)
        Duration readTimeout,
    @Key(doc = "How long an unused connection is kept.", fallback = "60s", min = 1)
        Duration idleTimeout,
    @Key(doc = "What happens when the parent cannot be reached.", fallback = "fail")
        ParentDown parentDown) {

  /** Whether requests may go around a parent that is down. */
  public enum ParentDown {
    FAIL,
    DIRECT
  }
}
