package io.whittle.proxy.message;

import io.whittle.config.Outcome;
import io.whittle.config.Reason;
import org.jspecify.annotations.Nullable;

/**
 * What Whittle did for one request. It feeds Whittle-Result, the access log and the metrics.
 *
 * @param version the label of the version that was sent
 * @param versionKey the key of that version, which a simulator needs to replay a log
 * @param source the label of the version that it was just made from
 * @param originalBytes the size of the original when something else was sent, or -1
 * @param versionBytes the whole size of what was sent, also when only a range went, or -1
 * @param fetchMillis what fetching this resource costs, as last measured, or 0
 * @param transcodeMillis what making this version costs, as last measured, or 0
 */
public record Verdict(
    Outcome outcome,
    String profile,
    String version,
    String versionKey,
    @Nullable String source,
    @Nullable Reason reason,
    long originalBytes,
    long versionBytes,
    double fetchMillis,
    double transcodeMillis) {

  /** For an answer from Whittle itself. */
  public static Verdict local(@Nullable Reason reason) {
    return untouched(Outcome.LOCAL, "original", reason);
  }

  /** For a response whose body is not adapted and whose costs are not known. */
  public static Verdict untouched(Outcome outcome, String profile, @Nullable Reason reason) {
    return new Verdict(outcome, profile, "original", "original", null, reason, -1, -1, 0, 0);
  }

  /** The value of Whittle-Result: a dictionary in the sense of RFC 9651. */
  public String field() {
    StringBuilder field = new StringBuilder(96).append("outcome=").append(outcome.token());
    field.append(", version=\"").append(version).append('"');
    if (source != null) {
      field.append(", source=\"").append(source).append('"');
    }
    if (originalBytes >= 0) {
      field.append(", original-bytes=").append(originalBytes);
    }
    if (reason != null) {
      field.append(", reason=").append(reason.token());
    }
    return field.toString();
  }
}
