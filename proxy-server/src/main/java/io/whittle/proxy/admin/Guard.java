package io.whittle.proxy.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.whittle.cache.http.Url;
import io.whittle.config.AdminSettings;
import io.whittle.config.value.HostPort;
import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;

/** Decides who may change state, or see what people browse. Each check throws {@link ApiError}. */
final class Guard {
  private static final String BEARER = "Bearer ";

  private Guard() {}

  static void admit(Call call, AdminSettings settings) {
    String token = settings.token();
    if (token != null) {
      requireToken(call, token);
      return;
    }
    if (!settings.listen().loopback()) {
      throw new ApiError(403, "the admin port is not on loopback, so this route needs admin.token");
    }
    requireLoopbackName(call);
    requireOwnPage(call);
  }

  /** No page of another site knows the token, so a call that has it needs no other check. */
  private static void requireToken(Call call, String token) {
    String given = call.header("Authorization");
    boolean bearer = given.regionMatches(true, 0, BEARER, 0, BEARER.length());
    byte[] presented = (bearer ? given.substring(BEARER.length()).strip() : "").getBytes(UTF_8);
    if (!MessageDigest.isEqual(presented, token.getBytes(UTF_8))) {
      call.setHeader("WWW-Authenticate", "Bearer realm=\"whittle\"");
      throw new ApiError(401, "send admin.token as \"Authorization: Bearer TOKEN\"");
    }
  }

  /** A site that points its own name at 127.0.0.1 would otherwise count as the same origin. */
  private static void requireLoopbackName(Call call) {
    if (Url.at(false, call.header("Host"), "/")
        .filter(url -> new HostPort(url.host(), url.port()).loopback())
        .isEmpty()) {
      throw new ApiError(403, "without admin.token, ask for localhost or a loopback address");
    }
  }

  /** A page of another site can send JSON only after a preflight, which this port never grants. */
  private static void requireOwnPage(Call call) {
    String origin = call.header("Origin");
    boolean foreign =
        !origin.isEmpty() && !origin.equalsIgnoreCase("http://" + call.header("Host"));
    if (foreign || !List.of("", "same-origin", "none").contains(call.header("Sec-Fetch-Site"))) {
      throw new ApiError(403, "another site's page may not use the admin API");
    }
    String type = call.header("Content-Type").toLowerCase(Locale.ROOT);
    if (call.method().equals("POST") && !type.matches("application/json\\s*(;.*)?")) {
      throw new ApiError(415, "send \"Content-Type: application/json\"");
    }
  }
}
