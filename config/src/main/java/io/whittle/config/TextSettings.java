package io.whittle.config;

/** The {@code text} section. */
public record TextSettings(
    @Key(doc = "Whether mobile devices get storable text as Brotli or gzip.", fallback = "true")
        boolean compress) {}
