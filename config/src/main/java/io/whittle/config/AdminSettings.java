package io.whittle.config;

import io.whittle.config.value.HostPort;
import org.jspecify.annotations.Nullable;

/** The {@code admin} section. */
public record AdminSettings(
    @Key(doc = "Where the admin server listens.", fallback = "127.0.0.1:9464") HostPort listen,
    @Key(
            doc =
                "The bearer token for purging, reloading and seeing requests. Without one, those work"
                    + " only while admin.listen is on loopback.",
            fallback = "null",
            secret = true,
            live = true)
        @Nullable String token) {}
