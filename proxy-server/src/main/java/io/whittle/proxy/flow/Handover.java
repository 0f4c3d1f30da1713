package io.whittle.proxy.flow;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.whittle.cache.http.Digest;
import io.whittle.cache.http.Digits;
import io.whittle.cache.http.Fields;
import io.whittle.cache.store.Blob;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.MediaKind;
import io.whittle.config.Rendition;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a parent says of an adapted response, so that its child can store it as a version of a
 * resource whose original it never saw.
 *
 * <p>{@code Whittle-Version} describes the version and the original. Each field of the origin that
 * adapting changed is repeated under a name that starts with {@code Whittle-Original-}.
 *
 * @param originalFields the fields that the original would have come with
 */
public record Handover(
    String key,
    MediaKind kind,
    Blob original,
    Rendition rendition,
    double transcodeMillis,
    Fields originalFields) {

  /** On a response, the description. On a request inside the child, the key to ask for. */
  public static final String FIELD = "Whittle-Version";

  private static final String FORMAT = "1";
  private static final String ORIGINAL = "whittle-original-";

  /** What may go into a header field or a record as it is. */
  private static final Pattern PLAIN = Pattern.compile("[ !#-\\[\\]-~]{0,200}");

  /** The fields of an adapted response, with the description added. */
  static Fields describe(
      Resource.Origin origin, String key, StoredVersion version, Fields adapted) {
    Fields own = without(origin.head().fields());
    Fields fields = without(adapted);
    Set<String> changed = new TreeSet<>();
    for (Fields side : List.of(own, fields)) {
      IntStream.range(0, side.size())
          .mapToObj(line -> side.name(line).toLowerCase(Locale.ROOT))
          .filter(name -> !name.equals("age") && !Objects.equals(own.get(name), adapted.get(name)))
          .forEach(changed::add);
    }
    for (String name : changed) {
      String value = own.get(name);
      fields = value == null ? fields : fields.plus(ORIGINAL + name, value);
    }
    Rendition made = version.rendition();
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("format", FORMAT);
    members.put("key", key);
    members.put("kind", origin.kind());
    members.put("original-bytes", origin.original().length());
    members.put("original-digest", origin.original().digest().hex());
    members.put("label", made.label());
    members.put("type", made.contentType());
    members.put("width", made.width());
    members.put("height", made.height());
    members.put("kbps", made.soundKbps());
    members.put("lossy-steps", made.lossySteps());
    members.put("notes", made.notes());
    members.put("millis", Math.round(version.transcodeMillis()));
    members.put("changed", String.join(" ", changed));
    StringJoiner description = new StringJoiner("&");
    members.forEach(
        (name, value) -> description.add(name + "=" + URLEncoder.encode(value.toString(), UTF_8)));
    return fields.plus(FIELD, description.toString());
  }

  /** Empty when the response has no description, or one that cannot be used. */
  public static Optional<Handover> in(Fields response) {
    String description = response.first(FIELD);
    try {
      return description == null ? Optional.empty() : Optional.of(parse(description, response));
    } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
      return Optional.empty();
    }
  }

  /** The fields without any that belong to a description. */
  public static Fields without(Fields fields) {
    return fields.keep(name -> !name.equalsIgnoreCase(FIELD) && !isOriginal(name));
  }

  private static Handover parse(String description, Fields response) {
    Map<String, String> members = new HashMap<>();
    for (String member : description.split("&", -1)) {
      String[] sides = member.split("=", 2);
      members.put(sides[0], URLDecoder.decode(sides[1], UTF_8));
    }
    UnaryOperator<String> text = name -> plain(name, members.get(name));
    if (!text.apply("format").equals(FORMAT)) {
      throw new IllegalArgumentException("another format");
    }
    long length = Digits.parse(text.apply("original-bytes"));
    if (length < 0) {
      throw new IllegalArgumentException("original-bytes is not a length");
    }
    String digest = text.apply("original-digest");
    return new Handover(
        text.apply("key"),
        MediaKind.valueOf(text.apply("kind")),
        new Blob(
            length,
            new Digest(
                HexFormat.fromHexDigitsToLong(digest, 0, 16),
                HexFormat.fromHexDigitsToLong(digest, 16, 32))),
        new Rendition(
            text.apply("label"),
            text.apply("type"),
            Integer.parseInt(text.apply("width")),
            Integer.parseInt(text.apply("height")),
            Integer.parseInt(text.apply("kbps")),
            Integer.parseInt(text.apply("lossy-steps")),
            members.getOrDefault("notes", "")),
        Math.max(0, Integer.parseInt(text.apply("millis"))),
        restore(response, members.getOrDefault("changed", "").split(" ", -1)));
  }

  private static Fields restore(Fields response, String[] changed) {
    Fields fields = without(response).without(changed);
    for (String name : changed) {
      String value = name.isEmpty() ? null : response.get(ORIGINAL + name);
      fields = value == null ? fields : fields.plus(name, value);
    }
    return fields.endToEnd().without("Content-Length");
  }

  private static String plain(String name, @Nullable String value) {
    if (value == null || !PLAIN.matcher(value).matches()) {
      throw new IllegalArgumentException(name + " is missing or is not plain text");
    }
    return value;
  }

  private static boolean isOriginal(String name) {
    return name.regionMatches(true, 0, ORIGINAL, 0, ORIGINAL.length());
  }
}
