package io.whittle.proxy.admin;

import io.whittle.config.Reason;
import io.whittle.config.value.Addresses;
import io.whittle.proxy.message.Journal;
import io.whittle.proxy.message.Verdict;
import io.whittle.proxy.observe.Visit;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** One recent request as the API shows it. */
record RequestRow(
    long epochMillis,
    String id,
    String client,
    @Nullable String userAgent,
    String method,
    String url,
    int status,
    String outcome,
    String profile,
    String version,
    @Nullable String reason,
    @Nullable String meaning,
    long sentBytes,
    long savedBytes,
    double millis) {

  static RequestRow of(Visit visit, boolean withQuery) {
    Journal.Entry entry = visit.entry();
    Verdict verdict = entry.verdict();
    Reason reason = verdict.reason();
    return new RequestRow(
        visit.epochMillis(),
        id(visit),
        Addresses.format(entry.client()),
        entry.userAgent(),
        entry.method(),
        visit.url(withQuery),
        entry.status(),
        verdict.outcome().token(),
        verdict.profile(),
        verdict.version(),
        reason == null ? null : reason.token(),
        reason == null ? null : reason.meaning(),
        entry.bytesOut(),
        visit.savedBytes(),
        entry.durationNanos() / 1e6);
  }

  static String id(Visit visit) {
    return HexFormat.of().toHexDigits(visit.urlHash());
  }
}
