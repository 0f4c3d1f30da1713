package io.whittle.proxy.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.whittle.cache.http.Fields;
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
    Verdict verdict = Verdict.local(reason);
    return local(status, "text/plain; charset=utf-8", (message + "\n").getBytes(UTF_8), verdict);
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
