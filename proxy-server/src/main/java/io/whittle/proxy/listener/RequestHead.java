package io.whittle.proxy.listener;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import org.jspecify.annotations.Nullable;

/**
 * A request as it arrived, before it is admitted.
 *
 * @param target the request target as HTTP/1 writes it
 * @param host the value of Host or of :authority
 * @param protocol the version as Via spells it
 * @param fields all fields, hop-by-hop ones included
 */
record RequestHead(
    String method, String target, @Nullable String host, String protocol, Fields fields) {

  /** Stands in for a head that could not be read. */
  static final RequestHead UNREADABLE = new RequestHead("-", "-", null, "1.1", Fields.EMPTY);

  boolean isConnect() {
    return method.equals("CONNECT");
  }

  /** Other upgrades are declined by ignoring them (RFC 9110, section 7.8). */
  boolean asksForWebSocket() {
    return fields.has("Upgrade")
        && protocol.equals("1.1")
        && method.equals("GET")
        && fields.lists("Upgrade", "websocket")
        && fields.lists("Connection", "upgrade");
  }

  /** The target if it is a well-formed URL or tunnel end, or else a dash. */
  String loggedTarget() {
    return isConnect()
        ? Url.at(true, target, "/").map(wellFormed -> target).orElse("-")
        : Url.parse(target).map(Url::text).orElse("-");
  }

  boolean expectsContinue() {
    return !protocol.equals("1.0") && fields.lists("Expect", "100-continue");
  }

  Fields forwardedFields() {
    Fields rest = fields.endToEnd().without("Host", "Content-Length", "HTTP2-Settings");
    return expectsContinue() ? rest : rest.without("Expect");
  }

  /** The URL that is asked for on a connection whose requests need not name their scheme. */
  Url url(boolean secure, String defaultHost) throws Refusal {
    boolean relative = target.startsWith("/") || (target.equals("*") && method.equals("OPTIONS"));
    if (!relative) {
      return absoluteUrl();
    }
    int fragment = target.indexOf('#');
    String path = fragment < 0 ? target : target.substring(0, fragment);
    return Url.at(secure, host == null ? defaultHost : host, path)
        .orElseThrow(() -> Refusal.bad(400, "The Host field or the target is malformed."));
  }

  Url absoluteUrl() throws Refusal {
    Url url =
        Url.parse(target)
            .orElseThrow(() -> Refusal.bad(400, "The target is not an http or https URL."));
    // RFC 9112, section 3.2.4: OPTIONS without a path asks about the server as a whole.
    boolean wholeServer =
        method.equals("OPTIONS") && url.target().equals("/") && !target.endsWith("/");
    return wholeServer ? Url.of(url.secure(), url.host(), url.port(), "*") : url;
  }
}
