package io.whittle.config;

import io.whittle.config.value.HostPort;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;

/** The {@code dns} section. */
public record DnsSettings(
    @Key(
            doc = "Names with fixed addresses, which are never looked up.",
            fallback = "{}",
            example = "{intranet.example: 192.168.1.10}")
        Map<String, InetAddress> hosts,
    @Key(doc = "Whether every other name fails, without a look-up.", fallback = "false")
        boolean hostsOnly,
    @Key(
            doc = "Name servers to ask in place of the system's.",
            fallback = "[]",
            example = "[\"192.168.1.1:53\"]")
        List<HostPort> servers) {}
