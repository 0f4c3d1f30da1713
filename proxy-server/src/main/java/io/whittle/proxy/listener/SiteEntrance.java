package io.whittle.proxy.listener;

import io.netty.util.NetUtil;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import io.whittle.proxy.message.Request;
import java.net.InetAddress;

/**
 * A site's listener, in reverse mode.
 *
 * @param secure whether the listener speaks TLS
 */
record SiteEntrance(Url origin, boolean secure) implements Entrance {
  private static final String HOST = "X-Forwarded-Host";
  private static final String FOR = "X-Forwarded-For";

  @Override
  public Request admit(RequestHead head, InetAddress client) throws Refusal {
    Url asked = head.url(secure, origin.authority());
    if (asked.secure() && !secure) {
      throw Refusal.bad(421, "This connection cannot carry a request for an https URL.");
    }
    Fields fields = head.forwardedFields();
    String earlier = fields.get(FOR);
    String address = NetUtil.toAddressString(client);
    Fields forwarding =
        Fields.of(
            FOR,
            earlier == null ? address : earlier + ", " + address,
            "X-Forwarded-Proto",
            secure ? "https" : "http",
            HOST,
            asked.authority());
    return new Request(
        head.method(),
        Url.of(origin.secure(), origin.host(), origin.port(), asked.target()),
        fields.keep(name -> !speaksForAProxy(name)).plus(forwarding),
        head.protocol(),
        Request.Route.REVERSE,
        client,
        null);
  }

  /**
   * Origins believe these fields and build links from them, so a client's own would poison the
   * cache. Some servers read an underscore as a hyphen.
   */
  private static boolean speaksForAProxy(String field) {
    String name = field.replace('_', '-');
    return name.regionMatches(true, 0, "X-Forwarded-", 0, 12)
        || name.equalsIgnoreCase("Forwarded")
        || name.equalsIgnoreCase("X-Real-IP")
        || name.equalsIgnoreCase("X-Original-URL")
        || name.equalsIgnoreCase("X-Rewrite-URL");
  }

  @Override
  public Fields outward(Fields fields, Request request) {
    return rewrite(rewrite(fields, "Location", request), "Content-Location", request);
  }

  private Fields rewrite(Fields fields, String name, Request request) {
    String value = fields.first(name);
    if (value == null) {
      return fields;
    }
    int hash = value.indexOf('#');
    String site = (secure ? "https://" : "http://") + request.fields().first(HOST);
    String scheme = origin.secure() ? "https:" : "http:";
    return Url.parse(value.startsWith("//") ? scheme + value : value)
        .filter(origin::sameOrigin)
        .map(
            url -> fields.with(name, site + url.target() + (hash < 0 ? "" : value.substring(hash))))
        .orElse(fields);
  }
}
