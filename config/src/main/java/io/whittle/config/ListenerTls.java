package io.whittle.config;

import java.nio.file.Path;

/** What a listener shows to its clients. */
public record ListenerTls(
    @Key(doc = "A PEM file with the certificate and its chain.") Path certificate,
    @Key(doc = "A PEM file with the private key.") Path key) {}
