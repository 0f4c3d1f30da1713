package io.whittle.cache.http;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Conditional requests, as a cache answers them and as it makes them (RFC 9111, section 4.3). */
public final class Conditions {
  private Conditions() {}

  /** Whether the client already holds a response and asks if it is still good. */
  public static boolean validates(Fields request) {
    return request.has("If-None-Match") || request.has("If-Modified-Since");
  }

  /** The request without any condition or range, so that the answer is the whole resource. */
  public static Fields unconditional(Fields request) {
    return request.without(
        "If-None-Match",
        "If-Modified-Since",
        "If-Match",
        "If-Unmodified-Since",
        "If-Range",
        "Range");
  }

  /** The request made to ask whether the stored response is still good. */
  public static Fields validating(Fields request, Head stored) {
    Fields fields = unconditional(request);
    String tag = stored.fields().first("ETag");
    String modified = stored.fields().first("Last-Modified");
    fields = tag == null ? fields : fields.plus("If-None-Match", tag);
    return modified == null ? fields : fields.plus("If-Modified-Since", modified);
  }

  /** Whether a 304, or a 200 to HEAD, is about the stored response (sections 4.3.4 and 4.3.5). */
  public static boolean confirms(Fields answer, Head stored) {
    String tag = answer.first("ETag");
    String storedTag = stored.fields().first("ETag");
    if (tag != null && storedTag != null) {
      return opaque(tag).equals(opaque(storedTag));
    }
    String modified = answer.first("Last-Modified");
    return modified == null ? tag == null : modified.equals(stored.fields().first("Last-Modified"));
  }

  /** Whether the answer is 304 (section 4.3.2). {@code response} is what would be sent. */
  public static boolean notModified(Fields request, Fields response, long nowMillis) {
    if (request.has("If-None-Match")) {
      String tag = response.first("ETag");
      return request.list("If-None-Match").stream()
          .anyMatch(held -> held.equals("*") || (tag != null && opaque(held).equals(opaque(tag))));
    }
    OptionalLong since = HttpDate.parse(request.get("If-Modified-Since"), nowMillis);
    if (since.isEmpty()) {
      return false;
    }
    String modified = response.first(response.has("Last-Modified") ? "Last-Modified" : "Date");
    return HttpDate.parse(modified, nowMillis).orElse(Long.MAX_VALUE) <= since.getAsLong();
  }

  /**
   * Whether If-Match or If-Unmodified-Since may not hold for this response. Only the origin can
   * refuse on those grounds, so such a request goes to it.
   */
  public static boolean needOrigin(Fields request, Fields response, long nowMillis) {
    if (request.has("If-Match")) {
      return request.list("If-Match").stream()
          .noneMatch(held -> held.equals("*") || stronglyEqual(held, response.first("ETag")));
    }
    OptionalLong since = HttpDate.parse(request.get("If-Unmodified-Since"), nowMillis);
    return since.isPresent()
        && HttpDate.parse(response.first("Last-Modified"), nowMillis).orElse(Long.MAX_VALUE)
            > since.getAsLong();
  }

  /** Whether If-Range is absent, or names exactly these bytes (RFC 9110, section 13.1.5). */
  public static boolean rangeApplies(Fields request, Fields response, long nowMillis) {
    String condition = request.get("If-Range");
    if (condition == null || stronglyEqual(condition, response.first("ETag"))) {
      return true;
    }
    OptionalLong modified = HttpDate.parse(response.first("Last-Modified"), nowMillis);
    long date = HttpDate.parse(response.first("Date"), nowMillis).orElse(Long.MIN_VALUE);
    // Section 8.8.2.2: a date is a strong validator only once its second has passed.
    return modified.isPresent()
        && modified.equals(HttpDate.parse(condition, nowMillis))
        && date >= modified.getAsLong() + 1000;
  }

  private static boolean stronglyEqual(String held, @Nullable String tag) {
    return held.equals(tag) && !held.startsWith("W/");
  }

  private static String opaque(String tag) {
    return tag.startsWith("W/") ? tag.substring(2) : tag;
  }
}
