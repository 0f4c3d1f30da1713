package io.whittle.cache.http;

import java.net.URI;
import java.util.Locale;
import java.util.Optional;

/**
 * An absolute http or https URL in the one spelling that the cache knows it by. Scheme and host are
 * lower case and a default port is left out. Path and query stay as the client wrote them, since
 * only the origin knows which spellings are equal.
 *
 * @param host a name or an address, without the brackets of IPv6
 * @param target the path and query, starting with a slash, or {@code *}
 * @param text the whole URL
 */
public record Url(boolean secure, String host, int port, String target, String text) {
  public static Url of(boolean secure, String host, int port, String target) {
    String name = host.toLowerCase(Locale.ROOT);
    String path = target.equals("*") ? "" : target;
    String text = (secure ? "https://" : "http://") + authority(secure, name, port) + path;
    return new Url(secure, name, port, target, text);
  }

  /** Empty unless the text is an absolute http or https URL with a host and no user name. */
  public static Optional<Url> parse(String text) {
    boolean secure = text.regionMatches(true, 0, "https://", 0, 8);
    if (!secure && !text.regionMatches(true, 0, "http://", 0, 7)) {
      return Optional.empty();
    }
    int start = secure ? 8 : 7;
    int end = start;
    while (end < text.length() && "/?#".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    int fragment = text.indexOf('#', end);
    String rest = text.substring(end, fragment < 0 ? text.length() : fragment);
    return at(secure, text.substring(start, end), rest.startsWith("/") ? rest : "/" + rest);
  }

  /** Empty unless {@code authority} is a host with an optional port, as in a Host field. */
  public static Optional<Url> at(boolean secure, String authority, String target) {
    boolean bracketed = authority.startsWith("[");
    int hostEnd = bracketed ? authority.indexOf(']') + 1 : authority.indexOf(':');
    if (hostEnd < 0) {
      hostEnd = authority.length();
    }
    if (hostEnd < (bracketed ? 4 : 1) || hostEnd > 255) {
      return Optional.empty();
    }
    String host = bracketed ? authority.substring(1, hostEnd - 1) : authority.substring(0, hostEnd);
    int port = port(authority.substring(hostEnd), secure);
    return port > 0 && validHost(host, bracketed) && validTarget(target)
        ? Optional.of(of(secure, host, port, target))
        : Optional.empty();
  }

  /** Resolves a reference such as a Location value against this URL. */
  public Optional<Url> resolve(String reference) {
    if (reference.startsWith("/") && !reference.startsWith("//") && !reference.contains("/.")) {
      return parse(of(secure, host, port, reference).text);
    }
    try {
      return parse(parse(reference).map(Url::text).orElseGet(() -> relative(reference)));
    } catch (IllegalArgumentException malformed) {
      return Optional.empty();
    }
  }

  private String relative(String reference) {
    String base = of(secure, host, port, path()).text;
    return reference.startsWith("?")
        ? base + reference
        : URI.create(base).resolve(reference).toString();
  }

  /** The value of the Host field. */
  public String authority() {
    return authority(secure, host, port);
  }

  /** The target without its query. */
  public String path() {
    int query = target.indexOf('?');
    return query < 0 ? target : target.substring(0, query);
  }

  public boolean sameOrigin(Url other) {
    return secure == other.secure && port == other.port && host.equals(other.host);
  }

  private static String authority(boolean secure, String host, int port) {
    String name = host.indexOf(':') >= 0 ? "[" + host + "]" : host;
    return port == (secure ? 443 : 80) ? name : name + ":" + port;
  }

  private static int port(String suffix, boolean secure) {
    if (suffix.isEmpty() || suffix.equals(":")) {
      return secure ? 443 : 80;
    }
    long port = suffix.charAt(0) == ':' ? Digits.parse(suffix.substring(1)) : -1;
    return port <= 65535 ? (int) port : -1;
  }

  private static boolean validHost(String host, boolean bracketed) {
    for (int i = 0; i < host.length(); i++) {
      char c = host.charAt(i);
      boolean valid =
          bracketed
              ? Character.digit(c, 16) >= 0 || c == ':' || c == '.'
              : Character.isLetterOrDigit(c) || c == '.' || c == '-' || c == '_';
      if (!valid || c > 127) {
        return false;
      }
    }
    return !bracketed || host.indexOf(':') >= 0;
  }

  private static boolean validTarget(String target) {
    for (int i = 0; i < target.length(); i++) {
      if (target.charAt(i) <= ' ' || target.charAt(i) == 127) {
        return false;
      }
    }
    return target.startsWith("/") || target.equals("*");
  }

  @Override
  public String toString() {
    return text;
  }
}
