package io.whittle.proxy.origin;

import io.whittle.cache.http.Url;
import io.whittle.config.value.HostPort;
import io.whittle.proxy.message.Request;

/**
 * Where a connection leads and what it is for. Equal destinations can share connections.
 *
 * @param site whether the operator named it as a site's origin, which may then be private
 */
record Destination(String host, int port, Use use, boolean site) {
  /** Stands for every plain request that goes to the parent. */
  static final Destination PARENT = new Destination("", 0, Use.HTTP, false);

  enum Use {
    HTTP,
    HTTPS,
    /** An upgrade needs HTTP/1. */
    HTTPS_UPGRADE,
    TUNNEL
  }

  static Destination of(Request request, Use use) {
    Url url = request.url();
    return new Destination(url.host(), url.port(), use, request.route() == Request.Route.REVERSE);
  }

  boolean secure() {
    return use == Use.HTTPS || use == Use.HTTPS_UPGRADE;
  }

  @Override
  public String toString() {
    return new HostPort(host, port).toString();
  }
}
