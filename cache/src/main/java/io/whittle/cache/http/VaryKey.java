package io.whittle.cache.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The request fields that a response's Vary names, normalised (RFC 9111, section 4.1). Credentials
 * are kept only as a hash, because the key is written to disk.
 *
 * @param site the public origin that a reverse-mode client asked at, or the empty string. The
 *     origin is told of it and may write it into links, so every response varies on it.
 * @param names in lower case and in order
 * @param values of those names that the request had
 */
public record VaryKey(String site, List<String> names, Fields values) {
  /** Starts a site that only a client of the forward proxy vouches for. */
  public static final String CLAIMED = "claimed ";

  public static final VaryKey NONE = new VaryKey("", List.of(), Fields.EMPTY);

  /**
   * A compressed response counts as varying on Accept-Encoding even if the origin forgot to say so,
   * since the next client might not be able to read it.
   */
  public static VaryKey of(Fields response, String site, Fields request) {
    Set<String> names = new TreeSet<>();
    response.list("Vary").forEach(name -> names.add(name.toLowerCase(Locale.ROOT)));
    if (response.has("Content-Encoding")) {
      names.add("accept-encoding");
    }
    return select(site, List.copyOf(names), request);
  }

  /** The key that another request has under the same Vary. */
  public VaryKey forRequest(String otherSite, Fields request) {
    return select(otherSite, names, request);
  }

  public boolean matches(String otherSite, Fields request) {
    return site.equals(otherSite) && (names.isEmpty() || equals(forRequest(site, request)));
  }

  private static VaryKey select(String site, List<String> names, Fields request) {
    Fields values = Fields.EMPTY;
    for (String name : names) {
      String value = request.get(name);
      if (value != null) {
        values = values.plus(name, normalise(name, value, request));
      }
    }
    return new VaryKey(site, names, values);
  }

  private static String normalise(String name, String value, Fields request) {
    return switch (name) {
      case "cookie", "authorization" -> Digest.of(value.getBytes(ISO_8859_1)).hex();
      case "user-agent", "referer" -> value;
      case "accept-encoding", "accept-charset" ->
          tokens(request, name).sorted().collect(Collectors.joining(","));
      // Many servers take the first of equally weighted languages, so their order counts.
      case "accept-language" -> tokens(request, name).collect(Collectors.joining(","));
      default -> String.join(",", request.list(name));
    };
  }

  private static Stream<String> tokens(Fields request, String name) {
    return request.list(name).stream()
        .map(member -> member.toLowerCase(Locale.ROOT).replace(" ", ""));
  }
}
