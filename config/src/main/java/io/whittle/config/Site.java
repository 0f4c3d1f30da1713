package io.whittle.config;

import io.whittle.config.value.HostPort;
import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One listener in reverse mode. */
public record Site(
    @Key(doc = "Where the site listens.") HostPort listen,
    @Key(doc = "The server behind it, which may be private.") URI origin,
    @Key(doc = "Makes the site speak HTTPS.", fallback = "null") @Nullable ListenerTls tls) {

  public Site {
    if (!List.of("http", "https").contains(origin.getScheme())) {
      throw new InvalidSetting("origin", "must start with http:// or https://");
    }
    if (!origin.toString().matches("https?://[^/?#@]+/?") || origin.getPort() == 0) {
      throw new InvalidSetting("origin", "takes only a scheme, a host and a port");
    }
  }
}
