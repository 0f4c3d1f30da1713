package io.whittle.config;

import io.whittle.config.value.Network;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code access} section. */
public record AccessSettings(
    @Key(doc = "The networks that may use the forward proxy.", fallback = "[127.0.0.0/8, '::1']")
        List<Network> clients,
    @Key(
            doc = "Loopback, link-local and private origins are refused unless listed here.",
            fallback = "[]",
            example = "[192.168.1.0/24]")
        List<Network> privateOrigins,
    @Key(doc = "The ports that CONNECT may reach.", fallback = "[443]", min = 1, max = 65535)
        List<Integer> connectPorts,
    @Key(
            doc = "A file of users and bcrypt hashes (htpasswd -B). Clients must then sign in.",
            fallback = "null",
            example = "users.htpasswd")
        @Nullable Path htpasswd,
    @Key(doc = "Allows listening beyond loopback while open to everyone.", fallback = "false")
        boolean openProxy,
    @Key(
            doc = "Load balancers whose PROXY protocol header is believed.",
            fallback = "[]",
            example = "[10.0.0.2]")
        List<Network> proxyProtocol) {

  /** A few ranges this wide add up to the whole internet. */
  private static final int VERY_SHORT_PREFIX = 3;

  boolean admitsEveryone() {
    return htpasswd == null
        && clients.stream().anyMatch(network -> network.bits() <= VERY_SHORT_PREFIX);
  }
}
