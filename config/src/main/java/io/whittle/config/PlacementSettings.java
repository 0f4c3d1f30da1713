package io.whittle.config;

import java.time.Duration;

/** The {@code placement} section. */
public record PlacementSettings(
    @Key(doc = "The time between planning rounds.", fallback = "60s", min = 1) Duration interval) {}
