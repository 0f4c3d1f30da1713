package io.whittle.proxy.listener;

import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.whittle.cache.http.Digits;
import io.whittle.cache.http.Fields;
import io.whittle.proxy.net.Http1Parser;
import java.util.List;

/** What RFC 9112 asks of a request's head, beyond what Netty's decoder checks. */
final class Http1Syntax {
  private static final int MAX_QUOTED = 200;

  private Http1Syntax() {}

  static RequestHead head(HttpRequest request) throws Refusal {
    if (request.decoderResult().isFailure()) {
      throw malformed(request.decoderResult().cause());
    }
    HttpVersion version = request.protocolVersion();
    if (version.majorVersion() != 1 || !version.protocolName().equals("HTTP")) {
      throw Refusal.bad(505, "This connection speaks HTTP/1.1.");
    }
    Fields fields = Http1Parser.fields(request);
    String protocol = version.minorVersion() == 0 ? "1.0" : "1.1";
    RequestHead head =
        new RequestHead(
            request.method().name(), request.uri(), fields.get("Host"), protocol, fields);
    // Section 3.2. Several Host lines were joined with a comma, which no host contains.
    boolean hostless = protocol.equals("1.0") || head.isConnect();
    if (head.host() == null ? !hostless : head.host().indexOf(',') >= 0) {
      throw Refusal.bad(400, "A request needs exactly one Host field.");
    }
    return head;
  }

  /** The body's length, or -1 if it is chunked. Whatever could be read in two ways is refused. */
  static long bodyLength(RequestHead head) throws Refusal {
    String stated = head.fields().get("Content-Length");
    long length = stated == null ? 0 : Digits.parse(stated);
    if (length < 0) {
      throw Refusal.bad(400, "Content-Length is not one number.");
    }
    if (head.fields().has("Transfer-Encoding")) {
      checkCoding(head, stated != null);
      length = -1;
    }
    if (length != 0 && head.isConnect()) {
      throw Refusal.bad(400, "CONNECT cannot have a body.");
    }
    return length;
  }

  /** Sections 6.1 and 6.3. */
  private static void checkCoding(RequestHead head, boolean hasLength) throws Refusal {
    List<String> codings = head.fields().list("Transfer-Encoding");
    long chunked = codings.stream().filter("chunked"::equalsIgnoreCase).count();
    if (hasLength
        || head.protocol().equals("1.0")
        || chunked != 1
        || !codings.get(codings.size() - 1).equalsIgnoreCase("chunked")) {
      throw Refusal.bad(400, "Transfer-Encoding leaves the length of the body in doubt.");
    }
    if (codings.size() > 1) {
      throw Refusal.bad(501, "The only transfer coding that Whittle reads is chunked.");
    }
  }

  /** Section 9.3. Clients of a proxy often say it in Proxy-Connection. */
  static boolean keepsAlive(RequestHead head) {
    String wish = head.fields().get("Connection");
    if (wish == null) {
      wish = head.fields().get("Proxy-Connection");
    }
    if (wish == null || wish.equalsIgnoreCase("keep-alive")) {
      return wish != null || !head.protocol().equals("1.0");
    }
    return !head.protocol().equals("1.0") && !Fields.of("Wish", wish).lists("Wish", "close");
  }

  private static Refusal malformed(Throwable cause) {
    if (cause instanceof TooLongHttpLineException) {
      return Refusal.bad(414, "The request line is longer than limits.request-line.");
    }
    if (cause instanceof TooLongHttpHeaderException) {
      return Refusal.bad(431, "The request's fields are larger than limits.headers.");
    }
    String detail = String.valueOf(cause.getMessage()).replaceAll("[^ -~]", "?");
    return Refusal.bad(
        400,
        "The request is malformed: " + detail.substring(0, Math.min(MAX_QUOTED, detail.length())));
  }
}
