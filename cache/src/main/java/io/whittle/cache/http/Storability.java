package io.whittle.cache.http;

import io.whittle.cache.http.Directives.Flag;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** What a shared cache may keep (RFC 9111, section 3), and what it has to forget (section 4.4). */
public final class Storability {
  private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS", "TRACE");

  /** Answers to one request's range, condition or framing, which say nothing about the resource. */
  private static final Set<Integer> ABOUT_THE_REQUEST =
      Set.of(206, 304, 407, 411, 412, 416, 417, 428, 429, 431, 511);

  private Storability() {}

  /**
   * Whether the answer to a GET may be stored and is of any use later. Beyond the RFC, cookies
   * count as a sign of a personal response: one that sets a cookie is stored only when it is marked
   * for shared caches, and no lifetime is guessed for the answer to a request that sent one.
   */
  public static boolean allows(Fields request, Head response) {
    Directives directives = response.directives();
    int status = response.status();
    if (status < 200 || ABOUT_THE_REQUEST.contains(status)) {
      return false;
    }
    if (directives.has(Flag.MUST_UNDERSTAND)
        ? !understood(status)
        : directives.has(Flag.NO_STORE)) {
      return false;
    }
    if (directives.has(Flag.PRIVATE)
        || Directives.ofRequest(request).has(Flag.NO_STORE)
        || response.fields().lists("Vary", "*")
        || withholdsItsOwnRules(directives)) {
      return false;
    }
    boolean forSharing =
        directives.has(Flag.PUBLIC) || directives.sharedMaxAge() != Directives.ABSENT;
    boolean personal =
        response.fields().has("Set-Cookie")
            || (request.has("Authorization") && !directives.has(Flag.MUST_REVALIDATE))
            || (request.has("Cookie") && !response.hasExplicitLifetime());
    if (personal && !forSharing) {
      return false;
    }
    return (response.hasExplicitLifetime() || response.allowsHeuristic()) && useful(response);
  }

  /**
   * Whether a confirmed head may replace the stored one. Not if it varies on other fields, because
   * the stored Vary key would no longer be its key.
   */
  public static boolean mayUpdate(Fields request, Head stored, Head updated) {
    return allows(request, updated)
        && stored.fields().list("Vary").stream()
            .map(name -> name.toLowerCase(Locale.ROOT))
            .toList()
            .containsAll(
                updated.fields().list("Vary").stream()
                    .map(name -> name.toLowerCase(Locale.ROOT))
                    .toList());
  }

  /** The URLs whose stored responses this exchange makes invalid. */
  public static List<Url> invalidated(String method, Url url, int status, Fields response) {
    if (SAFE_METHODS.contains(method) || status < 200 || status >= 400) {
      return List.of();
    }
    Stream<Url> named =
        Stream.of("Location", "Content-Location")
            .flatMap(name -> Stream.ofNullable(response.first(name)))
            .flatMap(reference -> url.resolve(reference).stream())
            .filter(url::sameOrigin);
    return Stream.concat(Stream.of(url), named).distinct().toList();
  }

  /** Without these fields the stored response would be reused more widely than the origin meant. */
  private static boolean withholdsItsOwnRules(Directives directives) {
    return directives.privateFields().stream()
        .anyMatch(name -> name.matches("(?i)cache-control|vary|expires|age|content-encoding"));
  }

  private static boolean useful(Head response) {
    Directives directives = response.directives();
    return !response.alwaysValidated()
        || response.hasValidator()
        || directives.staleWhileRevalidate() > 0
        || directives.staleIfError() > 0;
  }

  /** The status codes that RFC 9110 defines. */
  private static boolean understood(int status) {
    return status <= 205
        || (status >= 300 && status <= 308 && status != 306)
        || (status >= 400 && status <= 415)
        || status == 421
        || status == 422
        || status == 426
        || (status >= 500 && status <= 505);
  }
}
