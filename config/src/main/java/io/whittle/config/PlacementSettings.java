package io.whittle.config;

import io.whittle.config.value.ByteSize;
import java.time.Duration;

/** The {@code placement} section. */
public record PlacementSettings(
    @Key(doc = "The time between planning rounds.", fallback = "60s", min = 1) Duration interval,
    @Key(doc = "How far back requests count as demand.", fallback = "10m", min = 1) Duration window,
    @Key(
            doc = "The part of the cache that the plan may fill and pin. 0 turns planning off.",
            fallback = "0.2",
            max = 0.9,
            live = true)
        double share,
    @Key(
            doc = "The most that pre-seeding may fetch from origins or the parent in an hour.",
            fallback = "50MB",
            live = true)
        ByteSize hourlyFetch) {}
