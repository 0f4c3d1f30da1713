package io.whittle.config;

import java.net.InetAddress;
import java.util.Map;

/** The {@code dns} section. */
public record DnsSettings(
    @Key(
            doc = "Names with fixed addresses, which are never looked up.",
            fallback = "{}",
            example = "{intranet.example: 192.168.1.10}")
        Map<String, InetAddress> hosts) {}
