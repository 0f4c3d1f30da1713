package io.whittle.proxy.message;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * An admitted request, whatever protocol carried it.
 *
 * @param url what is asked for; in reverse mode, at the site's origin
 * @param fields the end-to-end fields, without Host
 * @param protocol the client's HTTP version as Via spells it: {@code 1.0}, {@code 1.1} or {@code 2}
 * @param user who signed in to the proxy, if anyone
 */
public record Request(
    String method,
    Url url,
    Fields fields,
    String protocol,
    Route route,
    InetAddress client,
    @Nullable String user) {

  public Request with(Fields other) {
    return new Request(method, url, other, protocol, route, client, user);
  }

  public Request asGet() {
    return new Request("GET", url, fields, protocol, route, client, user);
  }

  /** How the request came in. */
  public enum Route {
    FORWARD,
    INTERCEPTED,
    REVERSE
  }
}
