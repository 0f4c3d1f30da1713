package io.whittle.proxy.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.whittle.cache.http.Fields;
import java.util.List;

/**
 * A response as a {@link RawClient} read it.
 *
 * @param complete false when the body was cut off or the connection was reset
 * @param interim the 1xx responses that came before it
 */
public record Received(
    int status, Fields fields, byte[] body, boolean complete, List<Received> interim) {

  public String field(String name) {
    return fields.get(name);
  }

  public String text() {
    return new String(body, UTF_8);
  }

  /** One member of Whittle-Result, such as {@code outcome}, without quotes; or null. */
  public String result(String key) {
    return fields.list("Whittle-Result").stream()
        .filter(member -> member.startsWith(key + "="))
        .map(member -> member.substring(key.length() + 1).replace("\"", ""))
        .findFirst()
        .orElse(null);
  }

  @Override
  public String toString() {
    return status + "\n" + fields + body.length + (complete ? " bytes" : " bytes, cut off");
  }
}
