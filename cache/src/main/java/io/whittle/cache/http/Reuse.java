package io.whittle.cache.http;

import io.whittle.cache.http.Directives.Flag;
import java.time.Duration;

/** Whether a stored response may answer a request now (RFC 9111, section 4, and RFC 5861). */
public enum Reuse {
  /** It may, as it is. */
  AS_IS,
  /** It may, and is to be validated in the background. */
  WHILE_REVALIDATING,
  /** Not until the origin confirms it: it is stale, or says no-cache. */
  STALE,
  /** Not until the origin confirms it: it is fresh, but not as fresh as the request demands. */
  REFUSED_BY_REQUEST;

  /** How long past its lifetime a response stands in for an origin that cannot be reached. */
  private static final long DISCONNECTED_MILLIS = Duration.ofDays(1).toMillis();

  public static Reuse of(Directives request, Head stored, long nowMillis) {
    if (stored.directives().has(Flag.NO_CACHE)) {
      return STALE;
    }
    long freshMillis = stored.freshMillis(nowMillis);
    boolean demandsNewer = demandsNewer(request, stored, nowMillis);
    if (freshMillis > 0) {
      return demandsNewer ? REFUSED_BY_REQUEST : AS_IS;
    }
    if (demandsNewer || forbidsStale(stored)) {
      return STALE;
    }
    if (within(request.maxStale(), -freshMillis)) {
      return AS_IS;
    }
    boolean wantsFresh = request.maxAge() != Directives.ABSENT;
    return !wantsFresh && within(stored.directives().staleWhileRevalidate(), -freshMillis)
        ? WHILE_REVALIDATING
        : STALE;
  }

  /** The statuses that stale-if-error is about (RFC 5861, section 4). */
  public static boolean isError(int status) {
    return status == 500 || (status >= 502 && status <= 504);
  }

  /** Whether the stored response stands in for an {@link #isError error}. */
  public static boolean onError(Directives request, Head stored, long nowMillis) {
    long staleMillis = -stored.freshMillis(nowMillis);
    if (stored.directives().has(Flag.NO_CACHE) || (staleMillis >= 0 && forbidsStale(stored))) {
      return false;
    }
    return within(request.staleIfError(), staleMillis)
        || (!request.has(Flag.NO_CACHE) && within(stored.directives().staleIfError(), staleMillis));
  }

  /**
   * Whether the stored response stands in when no answer came at all (section 4.2.4). An origin
   * that states stale-if-error has set the limit itself.
   */
  public static boolean whenDisconnected(Directives request, Head stored, long nowMillis) {
    return onError(request, stored, nowMillis)
        || (stored.directives().staleIfError() == Directives.ABSENT
            && !stored.alwaysValidated()
            && !forbidsStale(stored)
            && !demandsNewer(request, stored, nowMillis)
            && -stored.freshMillis(nowMillis) <= DISCONNECTED_MILLIS);
  }

  /** Whether the origin has ruled out any use once stale (sections 5.2.2.2, 8 and 10). */
  public static boolean forbidsStale(Head stored) {
    Directives directives = stored.directives();
    return directives.has(Flag.MUST_REVALIDATE)
        || directives.has(Flag.PROXY_REVALIDATE)
        || directives.sharedMaxAge() != Directives.ABSENT;
  }

  public boolean needsOrigin() {
    return this == STALE || this == REFUSED_BY_REQUEST;
  }

  private static boolean demandsNewer(Directives request, Head stored, long nowMillis) {
    long freshMillis = stored.freshMillis(nowMillis);
    // RFC 8246: a reload does not revalidate what is fresh and immutable.
    boolean immutable = freshMillis > 0 && stored.directives().has(Flag.IMMUTABLE);
    return request.has(Flag.NO_CACHE)
        || (request.maxAge() != Directives.ABSENT
            && !immutable
            && stored.ageMillis(nowMillis) >= request.maxAge() * 1000)
        || (request.minFresh() != Directives.ABSENT && freshMillis < request.minFresh() * 1000);
  }

  private static boolean within(long allowedSeconds, long staleMillis) {
    return allowedSeconds != Directives.ABSENT && staleMillis <= allowedSeconds * 1000;
  }
}
