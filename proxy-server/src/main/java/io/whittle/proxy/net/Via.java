package io.whittle.proxy.net;

import io.whittle.cache.http.Fields;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/**
 * This node's entry in Via. The pseudonym is random, so that two nodes never mistake each other.
 */
public final class Via {
  private final String pseudonym =
      "whittle-" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
  private final Fields forResponses = Fields.of("Via", entry("1.1"));

  /** The entry for a message that was received in this version of HTTP. */
  public String entry(String protocol) {
    return protocol + " " + pseudonym;
  }

  public Fields forResponses() {
    return forResponses;
  }

  /** Whether a message has been through this node before. */
  public boolean isIn(Fields fields) {
    String via = fields.get("Via");
    return via != null && via.contains(pseudonym);
  }
}
