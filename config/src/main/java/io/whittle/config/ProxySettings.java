package io.whittle.config;

import io.whittle.config.value.HostPort;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The {@code proxy} section. */
public record ProxySettings(
    @Key(doc = "Where the forward proxy listens.", fallback = "127.0.0.1:3128") HostPort listen,
    @Key(
            doc = "Makes the listener itself speak TLS.",
            fallback = "null",
            example = "{certificate: proxy.pem, key: proxy-key.pem}")
        @Nullable ListenerTls tls,
    @Key(doc = "How long a stop waits for requests in flight.", fallback = "10s")
        Duration stopGrace) {}
