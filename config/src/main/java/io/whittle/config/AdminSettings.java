package io.whittle.config;

import io.whittle.config.value.HostPort;
import org.jspecify.annotations.Nullable;

/** The {@code admin} section. */
public record AdminSettings(
    @Key(doc = "Where the admin server listens.", fallback = "127.0.0.1:9464") HostPort listen,
    @Key(
            doc = "The bearer token of the admin API. Beyond loopback, most routes need one.",
            fallback = "null",
            secret = true,
            live = true)
        @Nullable String token) {}
