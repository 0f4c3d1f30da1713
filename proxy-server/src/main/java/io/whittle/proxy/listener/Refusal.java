package io.whittle.proxy.listener;

import io.whittle.config.Reason;
import io.whittle.proxy.message.Response;

/** Why a request is not admitted. It is an answer, so it has no stack trace. */
final class Refusal extends Exception {
  private final int status;
  private final Reason reason;

  private Refusal(int status, Reason reason, String message) {
    super(message, null, false, false);
    this.status = status;
    this.reason = reason;
  }

  static Refusal bad(int status, String message) {
    return new Refusal(status, Reason.BAD_REQUEST, message);
  }

  static Refusal denied(String message) {
    return new Refusal(403, Reason.DENIED, message);
  }

  static Refusal tooManyConnections() {
    return bad(429, "This address has more connections than limits.connections-per-client.");
  }

  Response response() {
    return Response.text(status, reason, String.valueOf(getMessage()));
  }
}
