package io.whittle.config;

import io.whittle.config.value.HostPattern;
import java.nio.file.Path;
import java.util.List;

/** The {@code tls} section. */
public record TlsSettings(
    @Key(
            doc = "The hosts whose HTTPS is opened and adapted. Devices must trust the CA.",
            fallback = "[]",
            example = "['*']",
            live = true)
        List<HostPattern> intercept,
    @Key(
            doc = "Hosts that are never intercepted.",
            fallback = "[]",
            example = "[.bank.example]",
            live = true)
        List<HostPattern> bypass,
    @Key(
            doc = "Where the CA's key and its certificate, ca.pem, are kept.",
            fallback = "~/.config/whittle/ca")
        Path caDir,
    @Key(
            doc = "PEM files with more roots to trust for origins.",
            fallback = "[]",
            example = "[intranet-root.pem]")
        List<Path> trust,
    @Key(doc = "Whether intercepted pages ask the browser for client hints.", fallback = "false")
        boolean acceptCh) {}
