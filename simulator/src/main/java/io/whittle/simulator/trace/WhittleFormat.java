package io.whittle.simulator.trace;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.whittle.config.Outcome;
import io.whittle.simulator.chance.Hashes;
import io.whittle.simulator.workload.Access;
import io.whittle.simulator.workload.Link;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Whittle's JSON access log. A resource is the hash of a URL together with the size of its
 * original, which tells a changed body from the old one.
 */
final class WhittleFormat implements LineFormat {
  private static final int VERSION = 1;
  private static final double MOST_MILLIS = 1e10;
  private static final Pattern METHOD = Pattern.compile("[A-Z-]+");
  private static final Set<Outcome> CACHED =
      Set.of(Outcome.EXACT_HIT, Outcome.META_HIT, Outcome.TRANSCODE_HIT, Outcome.MISS);

  private final ObjectMapper mapper =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private final Link link;

  WhittleFormat(Link link) {
    this.link = link;
  }

  @Override
  public @Nullable Access parse(String line) {
    JsonNode entry = read(line);
    if (Columns.wholeNumber("version v", text(entry, "v")) > VERSION) {
      throw new IllegalArgumentException("this line was written by a newer Whittle");
    }
    Outcome outcome = outcome(text(entry, "outcome"));
    if (!CACHED.contains(outcome) || !isWholeAnswerToGet(entry)) {
      return null;
    }
    boolean lengthKnown = entry.has("length");
    if (!lengthKnown && !entry.path("complete").asBoolean(true)) {
      return null;
    }
    long bytes = bytes(entry, lengthKnown ? "length" : "bytes_out");
    long originalBytes = entry.has("original_bytes") ? bytes(entry, "original_bytes") : bytes;
    long resource = Hashes.of(Hashes.of(text(entry, "id")), originalBytes);
    double fetch = millis(entry, "fetch_ms");
    if (fetch == 0 && outcome == Outcome.MISS) {
      // A body that is relayed as it arrives has no fetch time yet when its response starts.
      fetch = millis(entry, "ms");
    }
    return new Access(
        resource,
        text(entry, "version_key"),
        bytes,
        originalBytes,
        fetch > 0 ? fetch : link.fetchMillis(originalBytes),
        millis(entry, "transcode_ms"));
  }

  @Override
  public String name() {
    return "Whittle log";
  }

  private static Outcome outcome(String token) {
    for (Outcome outcome : Outcome.values()) {
      if (outcome.token().equals(token)) {
        return outcome;
      }
    }
    throw new IllegalArgumentException(Columns.quote(token) + " is not an outcome");
  }

  private static boolean isWholeAnswerToGet(JsonNode entry) {
    String method = text(entry, "method");
    if (!METHOD.matcher(method).matches()) {
      throw new IllegalArgumentException(Columns.quote(method) + " is not a method");
    }
    return method.equals("GET") && Columns.wholeNumber("status", text(entry, "status")) == 200;
  }

  private JsonNode read(String line) {
    try {
      return mapper.readTree(line);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("not one whole JSON object: " + Columns.quote(line), e);
    }
  }

  private static String text(JsonNode entry, String field) {
    if (!entry.hasNonNull(field)) {
      throw new IllegalArgumentException("the field \"" + field + "\" is missing");
    }
    return entry.path(field).asText();
  }

  private static long bytes(JsonNode entry, String field) {
    return Columns.bytes(field, text(entry, field));
  }

  private static double millis(JsonNode entry, String field) {
    double millis = entry.hasNonNull(field) ? entry.path(field).asDouble(-1) : 0;
    if (!(millis >= 0 && millis <= MOST_MILLIS)) {
      throw new IllegalArgumentException(
          field + " must be a number of milliseconds, not " + Columns.quote(text(entry, field)));
    }
    return millis;
  }
}
