package io.whittle.proxy.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.whittle.cache.http.Fields;
import io.whittle.config.Outcome;
import io.whittle.config.Reason;

/**
 * A response on its way to a client. The listener adds Via and the framing fields, and for HEAD,
 * 204 and 304 releases the payload unsent.
 *
 * @param fields the end-to-end fields without Content-Length; for a hit the same instance each time
 * @param extra the fields that differ from hit to hit, sent after the others
 */
public record Response(int status, Fields fields, Fields extra, Payload payload, Verdict verdict) {
  /** A short plain-text answer from Whittle itself, such as a refusal or a gateway error. */
  public static Response text(int status, Reason reason, String message) {
    return text(status, Verdict.local(reason), message);
  }

  /** The answer after a bug in Whittle. */
  public static Response internalError() {
    return text(500, Verdict.local(null), "Whittle failed on this request; its log has the cause.");
  }

  private static Response text(int status, Verdict verdict, String message) {
    return local(status, "text/plain; charset=utf-8", (message + "\n").getBytes(UTF_8), verdict);
  }

  /** An origin's answer to a request that opens a tunnel, which the cache never sees. */
  public static Response bypassed(int status, Fields fields, Payload payload, Outcome outcome) {
    Verdict verdict = Verdict.untouched(outcome, "original", null);
    Fields extra =
        Fields.of("Cache-Status", "whittle; fwd=bypass", "Whittle-Result", verdict.field());
    return new Response(status, fields.without("Whittle-Result"), extra, payload, verdict);
  }

  /** An answer from Whittle itself, which nobody may store. */
  public static Response local(int status, String contentType, byte[] body, Verdict verdict) {
    Fields fields =
        Fields.of(
            "Content-Type", contentType,
            "Cache-Control", "no-store",
            "X-Content-Type-Options", "nosniff");
    Fields extra =
        Fields.of("Cache-Status", "whittle; detail=local", "Whittle-Result", verdict.field());
    return new Response(
        status, fields, extra, new Payload.Bytes(Unpooled.wrappedBuffer(body)), verdict);
  }

  /** This response with one more field. */
  public Response plus(String name, String value) {
    return new Response(status, fields, extra.plus(name, value), payload, verdict);
  }
}
