package io.whittle.proxy.listener;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import io.whittle.proxy.message.Request;
import java.net.InetAddress;

/** How a connection came in, which decides what its requests mean. */
sealed interface Entrance permits Entrance.Forward, Entrance.Intercepted, SiteEntrance {
  Request admit(RequestHead head, InetAddress client) throws Refusal;

  /** The response's fields as this client is to see them. */
  default Fields outward(Fields fields, Request request) {
    return fields;
  }

  /** The forward proxy's own listener. */
  record Forward() implements Entrance {
    @Override
    public Request admit(RequestHead head, InetAddress client) throws Refusal {
      return new Request(
          head.method(),
          head.isConnect() ? tunnelEnd(head.target()) : url(head),
          head.forwardedFields(),
          head.protocol(),
          Request.Route.FORWARD,
          client,
          null);
    }

    private static Url url(RequestHead head) throws Refusal {
      if (head.target().startsWith("/")) {
        throw Refusal.bad(
            400, "This is a proxy's port. Set it as your proxy, and ask for a whole URL.");
      }
      return head.absoluteUrl();
    }

    private static Url tunnelEnd(String target) throws Refusal {
      return Url.at(true, target, "/")
          .filter(url -> target.endsWith(":" + url.port()))
          .orElseThrow(() -> Refusal.bad(400, "CONNECT needs a host and a port."));
    }
  }

  /**
   * The inside of an intercepted tunnel.
   *
   * @param connect the request that opened it
   */
  record Intercepted(Request connect) implements Entrance {
    @Override
    public Request admit(RequestHead head, InetAddress client) throws Refusal {
      String authority = connect.url().authority();
      Url url = head.url(true, authority);
      if (!url.sameOrigin(connect.url())) {
        throw Refusal.bad(421, "This connection is for https://" + authority + " alone.");
      }
      return new Request(
          head.method(),
          url,
          head.forwardedFields(),
          head.protocol(),
          Request.Route.INTERCEPTED,
          client,
          connect.user());
    }
  }
}
