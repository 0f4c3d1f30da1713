package io.whittle.proxy.listener;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.whittle.cache.http.Fields;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.message.Verdict;

/** Whittle's own answers to OPTIONS and TRACE, when the request may go no further. */
final class FinalRecipient {
  private FinalRecipient() {}

  /** The answer to a request whose target is an asterisk. */
  static Response answerAboutProxy(RequestHead head) throws Refusal {
    if (!head.method().equals("OPTIONS")) {
      throw Refusal.bad(400, "Only OPTIONS may have * as its target.");
    }
    return answer(head);
  }

  static Response answer(RequestHead head) {
    if (head.method().equals("OPTIONS")) {
      return Response.local(200, "text/plain", new byte[0], Verdict.local(null))
          .plus("Allow", "GET, HEAD, POST, PUT, DELETE, PATCH, OPTIONS, TRACE");
    }
    // RFC 9110, section 9.3.8: the echo leaves out what is likely to be secret.
    Fields fields = head.fields().without("Authorization", "Proxy-Authorization", "Cookie");
    String line = head.method() + " " + head.target() + " HTTP/" + head.protocol() + "\r\n";
    byte[] echo = (line + fields + "\r\n").getBytes(ISO_8859_1);
    return Response.local(200, "message/http", echo, Verdict.local(null));
  }
}
