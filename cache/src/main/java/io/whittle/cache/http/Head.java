package io.whittle.cache.http;

import io.whittle.cache.http.Directives.Flag;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** A response's status and fields with the times of its fetch, from which its freshness follows. */
public final class Head {
  /** RFC 9110, section 15.1. */
  private static final Set<Integer> HEURISTIC_STATUSES =
      Set.of(200, 203, 204, 300, 301, 308, 404, 405, 410, 414, 501);

  private static final long LONGEST_HEURISTIC_MILLIS = Duration.ofDays(1).toMillis();

  /** Fields that describe the stored bytes, so that no later head may change them (section 3.2). */
  private static final String[] BOUND_TO_BYTES = {
    "Content-Encoding", "Content-MD5", "Content-Range", "Content-Digest", "ETag"
  };

  private final int status;
  private final Fields fields;
  private final long requestMillis;
  private final long responseMillis;
  private final Directives directives;
  private final long dateMillis;
  private final long initialAgeMillis;
  private final long lifetimeMillis;

  /** A missing Date is added, as RFC 9110, section 6.6.1 asks of whoever forwards or stores. */
  public Head(int status, Fields fields, long requestMillis, long responseMillis) {
    this.status = status;
    this.fields = dated(fields, responseMillis);
    this.requestMillis = requestMillis;
    this.responseMillis = responseMillis;
    this.directives = Directives.ofResponse(fields);
    this.dateMillis =
        HttpDate.parse(this.fields.first("Date"), responseMillis).orElse(responseMillis);
    this.initialAgeMillis = initialAge();
    this.lifetimeMillis = lifetime();
  }

  public static Fields dated(Fields fields, long nowMillis) {
    return fields.has("Date") ? fields : fields.plus("Date", HttpDate.format(nowMillis));
  }

  public int status() {
    return status;
  }

  public Fields fields() {
    return fields;
  }

  public long requestMillis() {
    return requestMillis;
  }

  public long responseMillis() {
    return responseMillis;
  }

  public Directives directives() {
    return directives;
  }

  /** RFC 9111, section 4.2.3. A clock that steps back does not make a response younger. */
  public long ageMillis(long nowMillis) {
    return initialAgeMillis + Math.max(0, nowMillis - responseMillis);
  }

  /** How much longer the response is fresh; zero or less once it is stale. */
  public long freshMillis(long nowMillis) {
    return lifetimeMillis - ageMillis(nowMillis);
  }

  /** Whether every reuse needs the origin, so that waiting for another's fetch cannot help. */
  public boolean alwaysValidated() {
    return lifetimeMillis == 0 || directives.has(Flag.NO_CACHE);
  }

  public boolean hasValidator() {
    return fields.has("ETag") || fields.has("Last-Modified");
  }

  /** This head without what was meant for the one client that fetched it. */
  public Head shared() {
    Fields rest =
        fields
            .without("Set-Cookie", "Authentication-Info")
            .without(directives.privateFields().toArray(String[]::new));
    return rest.size() == fields.size()
        ? this
        : new Head(status, rest, requestMillis, responseMillis);
  }

  /** This head after a 304, or a 200 to HEAD, has confirmed it (section 3.2). */
  public Head updatedBy(Head newer) {
    Fields changes = newer.fields.without(BOUND_TO_BYTES);
    Fields kept = fields.without("Age").keep(name -> !changes.has(name));
    return new Head(status, kept.plus(changes), newer.requestMillis, newer.responseMillis);
  }

  boolean hasExplicitLifetime() {
    return directives.sharedMaxAge() != Directives.ABSENT
        || directives.maxAge() != Directives.ABSENT
        || fields.has("Expires");
  }

  boolean allowsHeuristic() {
    return HEURISTIC_STATUSES.contains(status) || directives.has(Flag.PUBLIC);
  }

  /**
   * Whether the content type is that of HLS or DASH. Such a playlist gets no heuristic freshness:
   * one that has not changed for hours changes every few seconds once it is live.
   */
  public boolean isPlaylist() {
    String type = fields.mediaType();
    return type.endsWith("mpegurl") || type.equals("application/dash+xml");
  }

  /** Section 5.1: the first member of Age counts, and an invalid one is ignored. */
  private long initialAge() {
    List<String> ages = fields.list("Age");
    long stated = ages.isEmpty() ? 0 : Math.max(0, Digits.parse(ages.get(0)));
    long corrected =
        Math.min(stated, Directives.FOREVER) * 1000 + Math.max(0, responseMillis - requestMillis);
    // Date has whole seconds, so the fraction of a second since then is no sign of age.
    long apparent = responseMillis / 1000 * 1000 - dateMillis;
    return Math.max(apparent, corrected);
  }

  /** Sections 4.2.1 and 4.2.2. */
  private long lifetime() {
    if (directives.sharedMaxAge() != Directives.ABSENT) {
      return directives.sharedMaxAge() * 1000;
    }
    if (directives.maxAge() != Directives.ABSENT) {
      return directives.maxAge() * 1000;
    }
    if (fields.has("Expires")) {
      long expires = HttpDate.parse(fields.first("Expires"), responseMillis).orElse(dateMillis);
      return Math.max(0, expires - dateMillis);
    }
    long modified =
        HttpDate.parse(fields.first("Last-Modified"), responseMillis).orElse(dateMillis);
    long tenth = Math.max(0, dateMillis - modified) / 10;
    return allowsHeuristic() && !isPlaylist() ? Math.min(tenth, LONGEST_HEURISTIC_MILLIS) : 0;
  }
}
