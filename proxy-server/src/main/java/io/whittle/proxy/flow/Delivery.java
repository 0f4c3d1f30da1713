package io.whittle.proxy.flow;

import io.whittle.cache.http.ByteRange;
import io.whittle.cache.http.Conditions;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.config.Outcome;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.message.Verdict;
import java.time.InstantSource;
import java.util.Optional;
import java.util.regex.Pattern;

/** Applies a request's conditions and range to an answer, and sends what results. */
final class Delivery {
  /** What a 304 repeats (RFC 9110, section 15.4.5), and what was meant for this client alone. */
  private static final Pattern IN_NOT_MODIFIED =
      Pattern.compile(
          "cache-control|content-location|date|etag|expires|last-modified|vary|via|cache-status"
              + "|set-cookie|access-control-.*",
          Pattern.CASE_INSENSITIVE);

  private final InstantSource clock;
  private final Relay relay;
  private final Continuity continuity;

  Delivery(InstantSource clock, Relay relay, Continuity continuity) {
    this.continuity = continuity;
    this.clock = clock;
    this.relay = relay;
  }

  void send(Visit visit, Answer answer, Content content) {
    long now = clock.millis();
    int status = answer.head().status();
    Fields request = visit.fields();
    Fields fields = answer.fields();
    Fields extra = extra(answer, now);
    Verdict verdict = answer.verdict();
    boolean success = status / 100 == 2;
    if (success && Conditions.needOrigin(request, fields, now)) {
      content.release();
      relay.pass(visit, Forward.REQUEST);
      return;
    }
    Fields undecided =
        answer.trail().passedConditionsOn() ? request.without("If-Modified-Since") : request;
    if (success && Conditions.notModified(undecided, fields, now)) {
      content.release();
      Fields repeated = fields.keep(name -> IN_NOT_MODIFIED.matcher(name).matches());
      visit.respond(new Response(304, repeated, extra, Payload.NONE, verdict));
      return;
    }
    long total = content.length();
    ByteRange range = total > 0 ? range(visit, answer, now).orElse(null) : null;
    if (range == null) {
      visit.respond(new Response(status, fields, extra, content.part(0, total), verdict));
      return;
    }
    ByteRange.Span span = range.within(total).orElse(null);
    if (span == null) {
      content.release();
      Fields refusal = Head.dated(Fields.of("Content-Range", "bytes */" + total), now);
      visit.respond(new Response(416, refusal, extra, Payload.NONE, verdict));
      return;
    }
    if (!answer.adapted() && verdict.reason() != null) {
      continuity.sending(visit, new Playing.Original(verdict.reason()));
    }
    visit.respond(
        new Response(
            206,
            fields.without("Content-Range", "Content-Digest", "Content-MD5"),
            extra.plus("Content-Range", span.contentRange(total)),
            content.part(span.offset(), span.length()),
            verdict));
  }

  private static Optional<ByteRange> range(Visit visit, Answer answer, long now) {
    if (!visit.isGet() || answer.head().status() != 200 || !visit.fields().has("Range")) {
      return Optional.empty();
    }
    // All versions share one date, so a date cannot tell whose bytes the client holds.
    Fields validators =
        answer.adapted() ? answer.fields().without("Last-Modified") : answer.fields();
    return Conditions.rangeApplies(visit.fields(), validators, now)
        ? ByteRange.of(visit.fields())
        : Optional.empty();
  }

  private static Fields extra(Answer answer, long now) {
    Head head = answer.head();
    Trail trail = answer.trail();
    String status = trail.field(head.freshMillis(now));
    String result = answer.verdict().field();
    Outcome outcome = answer.verdict().outcome();
    boolean firstHand = (outcome == Outcome.MISS || outcome == Outcome.PASS) && !trail.collapsed();
    if (firstHand && !head.fields().has("Age")) {
      return Fields.of("Cache-Status", status, "Whittle-Result", result);
    }
    String age = Long.toString(Math.min(head.ageMillis(now) / 1000, 1L << 31));
    return Fields.of("Age", age, "Cache-Status", status, "Whittle-Result", result);
  }
}
