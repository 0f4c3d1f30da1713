package io.whittle.proxy.origin;

import io.whittle.config.Reason;
import io.whittle.proxy.message.Upstream.Failure;
import java.security.cert.CertificateException;

/** The answers that stand in for a response. */
final class Failures {
  /** A 407 needs a challenge, and that never goes past one hop (RFC 9110, section 15.5.8). */
  static final String POSES_AS_PROXY = "answered 407, which only a proxy may";

  private Failures() {}

  static Failure denied(String message) {
    return new Failure(403, Reason.DENIED, message);
  }

  static Failure badGateway(String message) {
    return new Failure(502, Reason.ORIGIN_FAILED, message);
  }

  static Failure timeout(String message, String setting) {
    return new Failure(504, Reason.ORIGIN_FAILED, message + " within " + setting + ".");
  }

  static Failure handshake(Destination origin, Throwable cause) {
    for (Throwable link = cause; link != null; link = link.getCause()) {
      if (link instanceof CertificateException) {
        return badGateway(
            "The certificate of "
                + origin
                + " is not acceptable: "
                + describe(link)
                + ". A private CA can be added to tls.trust.");
      }
    }
    return badGateway("The TLS handshake with " + origin + " failed: " + describe(cause) + ".");
  }

  /** The innermost message, without the name of the system call or a final full stop. */
  static String describe(Throwable cause) {
    Throwable root = cause;
    while (root.getCause() != null && root.getCause().getMessage() != null) {
      root = root.getCause();
    }
    String message = root.getMessage() == null ? "the connection closed" : root.getMessage();
    return message.replaceAll("^\\w+\\(\\.\\.\\) failed[^:]*: |\\.$", "");
  }
}
