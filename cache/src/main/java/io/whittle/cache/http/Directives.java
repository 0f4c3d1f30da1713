package io.whittle.cache.http;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A parsed Cache-Control field (RFC 9111, section 5.2). Of a repeated directive the first counts.
 * Times are in seconds: {@link #ABSENT} when not given, and 0 when malformed, which makes a
 * response stale (section 4.2.1).
 *
 * @param privateFields the names listed by {@code private} or {@code no-cache}, which may not be
 *     reused for anyone else; the unqualified forms are the flags
 */
public record Directives(
    Set<Flag> flags,
    long maxAge,
    long sharedMaxAge,
    long maxStale,
    long minFresh,
    long staleWhileRevalidate,
    long staleIfError,
    List<String> privateFields) {
  public static final long ABSENT = -1;

  /** Section 1.2.2: any larger number of seconds counts as this one. */
  static final long FOREVER = 1L << 31;

  private static final Directives NONE = parse(List.of());
  private static final Directives NO_CACHE = parse(List.of("no-cache"));

  /** The directives that take no argument. */
  public enum Flag {
    IMMUTABLE,
    MUST_REVALIDATE,
    MUST_UNDERSTAND,
    NO_CACHE,
    NO_STORE,
    NO_TRANSFORM,
    ONLY_IF_CACHED,
    PRIVATE,
    PROXY_REVALIDATE,
    PUBLIC;

    private final String token = name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** For old clients, Pragma: no-cache stands in where there is no Cache-Control (section 5.4). */
  public static Directives ofRequest(Fields fields) {
    if (fields.has("Cache-Control")) {
      return parse(fields.list("Cache-Control"));
    }
    return fields.has("Pragma") && fields.lists("Pragma", "no-cache") ? NO_CACHE : NONE;
  }

  public static Directives ofResponse(Fields fields) {
    return fields.has("Cache-Control") ? parse(fields.list("Cache-Control")) : NONE;
  }

  public boolean has(Flag flag) {
    return flags.contains(flag);
  }

  private static Directives parse(List<String> members) {
    Map<String, String> arguments = new HashMap<>();
    List<String> privateFields = new ArrayList<>();
    for (String member : members) {
      int equals = member.indexOf('=');
      String name = (equals < 0 ? member : member.substring(0, equals)).strip();
      name = name.toLowerCase(Locale.ROOT);
      String argument = equals < 0 ? "" : unquote(member.substring(equals + 1).strip());
      List<String> listed = Fields.of("names", argument).list("names");
      if (!listed.isEmpty() && (name.equals("private") || name.equals("no-cache"))) {
        privateFields.addAll(listed);
      } else {
        arguments.putIfAbsent(name, argument);
      }
    }
    Set<Flag> flags = EnumSet.allOf(Flag.class);
    flags.removeIf(flag -> !arguments.containsKey(flag.token));
    String maxStale = arguments.get("max-stale");
    return new Directives(
        Collections.unmodifiableSet(flags),
        seconds(arguments.get("max-age")),
        seconds(arguments.get("s-maxage")),
        "".equals(maxStale) ? FOREVER : seconds(maxStale),
        seconds(arguments.get("min-fresh")),
        seconds(arguments.get("stale-while-revalidate")),
        seconds(arguments.get("stale-if-error")),
        List.copyOf(privateFields));
  }

  private static String unquote(String text) {
    boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? text.substring(1, text.length() - 1) : text;
  }

  private static long seconds(@Nullable String argument) {
    return argument == null ? ABSENT : Math.min(FOREVER, Math.max(0, Digits.parse(argument)));
  }
}
