package io.whittle.proxy.observe;

import io.whittle.config.Reason;
import io.whittle.proxy.message.Journal;
import io.whittle.proxy.message.Verdict;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** Formats access log lines into one buffer. For one thread. */
final class LogLines {
  private final LineBuffer line;
  private final boolean queryStrings;
  private @Nullable InetAddress lastClient;
  private String lastClientText = "";

  LogLines(LineBuffer line, boolean queryStrings) {
    this.line = line;
    this.queryStrings = queryStrings;
  }

  void json(Visit visit) {
    Journal.Entry entry = visit.entry();
    line.raw("{\"v\":1,\"time\":").thousandths(visit.epochMillis());
    text(",\"client\":", client(entry));
    text(",\"user\":", entry.user());
    text(",\"method\":", entry.method());
    text(",\"url\":", visit.url(queryStrings));
    line.raw(",\"id\":\"").hex(visit.urlHash(), 16).raw("\",\"status\":").number(entry.status());
    text(",\"type\":", entry.contentType());
    count(",\"length\":", entry.length());
    count(",\"bytes_in\":", entry.bytesIn());
    count(",\"bytes_out\":", entry.bytesOut());
    line.raw(",\"ms\":").thousandths(entry.durationNanos() / 1000);
    line.raw(entry.complete() ? ",\"complete\":true" : ",\"complete\":false");
    verdict(entry.verdict());
    text(",\"user_agent\":", entry.userAgent());
    line.raw("}\n");
  }

  /** The ten fields of Squid's native format. */
  void squid(Visit visit) {
    Journal.Entry entry = visit.entry();
    String millis = Long.toString(entry.durationNanos() / 1_000_000);
    String type = entry.contentType();
    line.thousandths(visit.epochMillis()).raw(" ".repeat(Math.max(1, 7 - millis.length())));
    line.raw(millis).raw(" ").word(client(entry)).raw(" ").raw(squidCode(entry.verdict()));
    line.raw(entry.complete() ? "/" : "_ABORTED/");
    line.raw(entry.status() == 0 ? "000" : Integer.toString(entry.status()));
    line.raw(" ").number(entry.bytesOut()).raw(" ").word(entry.method());
    line.raw(" ").word(visit.url(queryStrings)).raw(" ").word(entry.user());
    line.raw(wentUpstream(entry.verdict()) ? " HIER_DIRECT/- " : " HIER_NONE/- ");
    line.word(type == null ? null : type.split(";", 2)[0].strip()).raw("\n");
  }

  private void verdict(Verdict verdict) {
    Reason reason = verdict.reason();
    text(",\"outcome\":", verdict.outcome().token());
    text(",\"profile\":", verdict.profile());
    text(",\"version\":", verdict.version());
    text(",\"version_key\":", verdict.versionKey());
    text(",\"source\":", verdict.source());
    text(",\"reason\":", reason == null ? null : reason.token());
    count(",\"original_bytes\":", verdict.originalBytes());
    line.raw(",\"fetch_ms\":").thousandths(Math.round(verdict.fetchMillis() * 1000));
    line.raw(",\"transcode_ms\":").thousandths(Math.round(verdict.transcodeMillis() * 1000));
  }

  private static String squidCode(Verdict verdict) {
    return switch (verdict.outcome()) {
      case EXACT_HIT, META_HIT, TRANSCODE_HIT -> "TCP_HIT";
      case MISS, PASS -> "TCP_MISS";
      case TUNNEL -> "TCP_TUNNEL";
      case LOCAL -> verdict.reason() == Reason.DENIED ? "TCP_DENIED" : "NONE";
    };
  }

  private static boolean wentUpstream(Verdict verdict) {
    return switch (verdict.outcome()) {
      case MISS, PASS, TUNNEL -> true;
      case EXACT_HIT, META_HIT, TRANSCODE_HIT, LOCAL -> false;
    };
  }

  private String client(Journal.Entry entry) {
    if (!entry.client().equals(lastClient)) {
      lastClient = entry.client();
      lastClientText = entry.client().getHostAddress();
    }
    return lastClientText;
  }

  private void text(String label, @Nullable String value) {
    if (value != null) {
      line.raw(label).json(value);
    }
  }

  private void count(String label, long value) {
    if (value >= 0) {
      line.raw(label).number(value);
    }
  }
}
