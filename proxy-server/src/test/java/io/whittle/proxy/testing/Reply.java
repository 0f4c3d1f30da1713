package io.whittle.proxy.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.whittle.cache.http.Fields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a {@link ScriptedOrigin} answers, faults included. Each method returns a changed copy.
 *
 * @param interim whole 1xx heads, sent first
 * @param fault what goes wrong and where, or null
 */
public record Reply(
    int status,
    Fields fields,
    byte[] body,
    Framing framing,
    List<String> interim,
    Fault fault,
    Set<Habit> habits) {

  /** The offset of a fault that strikes before the first byte of the response. */
  public static final int BEFORE_HEAD = -1;

  /** How the end of the body is marked. With {@code RAW} the body is the whole response. */
  public enum Framing {
    LENGTH,
    CHUNKED,
    CLOSE,
    RAW
  }

  /** What the origin does beyond sending the reply as it stands. */
  public enum Habit {
    CONDITIONALS,
    RANGES,
    EARLY,
    ECHO
  }

  /** Something that goes wrong after {@code offset} bytes of the body. */
  public sealed interface Fault {
    int offset();
  }

  /** Waits until the latch opens, and then goes on. */
  public record Stall(int offset, CountDownLatch release) implements Fault {}

  /** Closes the connection in an orderly way. */
  public record Cut(int offset) implements Fault {}

  /** Resets the connection. */
  public record Reset(int offset) implements Fault {}

  public static Reply status(int status) {
    return new Reply(status, Fields.EMPTY, new byte[0], Framing.LENGTH, List.of(), null, Set.of());
  }

  public static Reply ok(String text) {
    return ok("text/plain", text.getBytes(UTF_8));
  }

  public static Reply ok(String contentType, byte[] body) {
    return status(200).field("Content-Type", contentType).body(body);
  }

  /** Exactly these bytes, after which the connection is closed. */
  public static Reply raw(String response) {
    return status(200).body(response.getBytes(ISO_8859_1)).framing(Framing.RAW);
  }

  /** A 101 response, after which every byte received is sent back. */
  public static Reply upgradeAndEcho(String protocol) {
    return status(101).field("Connection", "Upgrade").field("Upgrade", protocol).with(Habit.ECHO);
  }

  public Reply withStatus(int code) {
    return new Reply(code, fields, body, framing, interim, fault, habits);
  }

  public Reply field(String name, String value) {
    return new Reply(status, fields.plus(name, value), body, framing, interim, fault, habits);
  }

  public Reply maxAge(int seconds) {
    return field("Cache-Control", "max-age=" + seconds);
  }

  public Reply body(byte[] bytes) {
    return new Reply(status, fields, bytes, framing, interim, fault, habits);
  }

  public Reply body(String text) {
    return body(text.getBytes(UTF_8));
  }

  public Reply framing(Framing kind) {
    return new Reply(status, fields, body, kind, interim, fault, habits);
  }

  /** Sends a 1xx response first. */
  public Reply interim(int code, String... namesAndValues) {
    List<String> heads = new ArrayList<>(interim);
    heads.add("HTTP/1.1 " + code + " Interim\r\n" + Fields.of(namesAndValues) + "\r\n");
    return new Reply(status, fields, body, framing, List.copyOf(heads), fault, habits);
  }

  public Reply stallAt(int offset, CountDownLatch release) {
    return with(new Stall(offset, release));
  }

  public Reply cutAt(int offset) {
    return with(new Cut(offset));
  }

  public Reply resetAt(int offset) {
    return with(new Reset(offset));
  }

  /** Answers 304 when If-None-Match or If-Modified-Since repeats this reply's validator. */
  public Reply conditionals() {
    return with(Habit.CONDITIONALS);
  }

  /** Answers a single byte range with 206 or 416, and heeds If-Range. */
  public Reply ranges() {
    return field("Accept-Ranges", "bytes").with(Habit.RANGES);
  }

  /** Answers without reading the request's body. Only for a route of fixed replies. */
  public Reply early() {
    return with(Habit.EARLY);
  }

  /** The reply after the request's conditions and range are applied. */
  Reply answering(Fields request) {
    if (habits.contains(Habit.CONDITIONALS) && unchanged(request)) {
      return withStatus(304);
    }
    String ifRange = request.get("If-Range");
    boolean current =
        ifRange == null
            || ifRange.equals(fields.get("ETag"))
            || ifRange.equals(fields.get("Last-Modified"));
    Matcher range = Pattern.compile("bytes=(\\d*)-(\\d*)").matcher("" + request.get("Range"));
    return habits.contains(Habit.RANGES) && current && range.matches()
        ? part(range.group(1), range.group(2))
        : this;
  }

  private boolean unchanged(Fields request) {
    if (request.has("If-None-Match")) {
      return request.list("If-None-Match").stream().anyMatch(tag -> tag.equals(fields.get("ETag")));
    }
    String since = request.get("If-Modified-Since");
    return since != null && since.equals(fields.get("Last-Modified"));
  }

  private Reply part(String from, String to) {
    long first =
        from.isEmpty() ? Math.max(0, body.length - Long.parseLong(to)) : Long.parseLong(from);
    long end =
        from.isEmpty() || to.isEmpty()
            ? body.length
            : Math.min(body.length, Long.parseLong(to) + 1);
    if (first >= end) {
      return withStatus(416).field("Content-Range", "bytes */" + body.length).body("");
    }
    return withStatus(206)
        .field("Content-Range", "bytes " + first + "-" + (end - 1) + "/" + body.length)
        .body(Arrays.copyOfRange(body, (int) first, (int) end));
  }

  private Reply with(Fault next) {
    return new Reply(status, fields, body, framing, interim, next, habits);
  }

  private Reply with(Habit habit) {
    Set<Habit> all = EnumSet.of(habit);
    all.addAll(habits);
    return new Reply(status, fields, body, framing, interim, fault, all);
  }
}
