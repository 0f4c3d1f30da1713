package io.whittle.proxy.origin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.whittle.cache.http.Fields;
import io.whittle.config.value.HostPort;
import io.whittle.proxy.message.Upstream;
import java.net.URI;
import java.util.Base64;

/**
 * The proxy that gets all misses and tunnels.
 *
 * @param credentials the Proxy-Authorization field, if the parent's URL has a user and a password
 */
record Parent(HostPort address, Fields credentials) {
  static Parent of(URI url) {
    String host = url.getHost().replaceAll("[\\[\\]]", "");
    HostPort address = new HostPort(host, url.getPort() < 0 ? 80 : url.getPort());
    if (url.getUserInfo() == null) {
      return new Parent(address, Fields.EMPTY);
    }
    String token = Base64.getEncoder().encodeToString(url.getUserInfo().getBytes(UTF_8));
    return new Parent(address, Fields.of("Proxy-Authorization", "Basic " + token));
  }

  /** A client can do nothing with the parent's 407, so it gets this instead. */
  Upstream.Failure wantsCredentials() {
    return Failures.badGateway(
        "The parent " + address + " answered 407: check the user and password in parent.");
  }
}
