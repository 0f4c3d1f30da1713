package io.whittle.config;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/** The {@code fleet} section. */
public record FleetSettings(
    @Key(
            doc = "The Redis that the nodes share. Without one, this node plans for itself.",
            fallback = "null",
            example = "redis://redis.example:6379")
        @Nullable URI redis,
    @Key(doc = "This node's name in the fleet.", fallback = "null", example = "edge-1")
        @Nullable String node) {}
