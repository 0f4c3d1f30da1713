package io.whittle.cache.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list of header fields in their order on the wire. Names keep their spelling and are
 * compared without regard to case. Text is ISO 8859-1, one character for each byte.
 */
public final class Fields {
  public static final Fields EMPTY = new Fields(new String[0]);

  private static final String[] HOP_BY_HOP = {
    "connection",
    "keep-alive",
    "proxy-authenticate",
    "proxy-authentication-info",
    "proxy-authorization",
    "proxy-connection",
    "te",
    "trailer",
    "transfer-encoding",
    "upgrade"
  };

  private final String[] pairs;
  private volatile byte @Nullable [] encoded;

  private Fields(String[] pairs) {
    this.pairs = pairs;
  }

  /** Takes names and values in turn. The array must not change afterwards. */
  public static Fields of(String... namesAndValues) {
    if (namesAndValues.length % 2 != 0) {
      throw new IllegalArgumentException("a field name has no value");
    }
    return new Fields(namesAndValues);
  }

  public int size() {
    return pairs.length / 2;
  }

  public String name(int index) {
    return pairs[2 * index];
  }

  public String value(int index) {
    return pairs[2 * index + 1];
  }

  public boolean has(String name) {
    return first(name) != null;
  }

  /** The first line of a field that allows only one. */
  public @Nullable String first(String name) {
    for (int i = 0; i < pairs.length; i += 2) {
      if (same(pairs[i], name)) {
        return pairs[i + 1];
      }
    }
    return null;
  }

  /** All lines of a field, joined with commas (RFC 9110, section 5.3). */
  public @Nullable String get(String name) {
    String joined = null;
    for (int i = 0; i < pairs.length; i += 2) {
      if (same(pairs[i], name)) {
        joined = joined == null ? pairs[i + 1] : joined + ", " + pairs[i + 1];
      }
    }
    return joined;
  }

  /** The members of a list field, trimmed. A comma inside a quoted string does not split. */
  public List<String> list(String name) {
    String value = get(name);
    if (value == null) {
      return List.of();
    }
    List<String> members = new ArrayList<>();
    boolean quoted = false;
    boolean escaped = false;
    int start = 0;
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (escaped) {
        escaped = false;
      } else if (c == '"') {
        quoted = !quoted;
      } else if (quoted) {
        escaped = c == '\\';
      } else if (c == ',') {
        members.add(value.substring(start, i).strip());
        start = i + 1;
      }
    }
    members.add(value.substring(start).strip());
    members.removeIf(String::isEmpty);
    return members;
  }

  /** Whether a list field has this member, in any case. */
  public boolean lists(String name, String member) {
    return list(name).stream().anyMatch(member::equalsIgnoreCase);
  }

  /** Content-Type in lower case and without parameters; empty when there is none. */
  public String mediaType() {
    String type = Objects.toString(first("Content-Type"), "");
    int end = type.indexOf(';');
    return (end < 0 ? type : type.substring(0, end)).strip().toLowerCase(Locale.ROOT);
  }

  /** These fields and one more line. */
  public Fields plus(String name, String value) {
    return plus(of(name, value));
  }

  public Fields plus(Fields more) {
    String[] all = Arrays.copyOf(pairs, pairs.length + more.pairs.length);
    System.arraycopy(more.pairs, 0, all, pairs.length, more.pairs.length);
    return new Fields(all);
  }

  /** These fields with one line in place of all of that name. */
  public Fields with(String name, String value) {
    return without(name).plus(name, value);
  }

  public Fields without(String... names) {
    for (int i = 0; i < pairs.length; i += 2) {
      if (among(pairs[i], names)) {
        return keep(name -> !among(name, names));
      }
    }
    return this;
  }

  /** The lines whose name passes the test. */
  public Fields keep(Predicate<String> name) {
    String[] kept = new String[pairs.length];
    int count = 0;
    for (int i = 0; i < pairs.length; i += 2) {
      if (name.test(pairs[i])) {
        kept[count++] = pairs[i];
        kept[count++] = pairs[i + 1];
      }
    }
    return count == pairs.length ? this : new Fields(Arrays.copyOf(kept, count));
  }

  /**
   * Without the fields that concern one connection only (RFC 9110, section 7.6.1), and without
   * Trailer, since the trailers that it announces are not passed on.
   */
  public Fields endToEnd() {
    Fields rest = without(HOP_BY_HOP);
    List<String> named = list("Connection");
    return named.isEmpty() ? rest : rest.without(named.toArray(String[]::new));
  }

  /**
   * The lines as HTTP/1 sends them, made once, so that a stored head costs one copy per hit. The
   * caller must not change the array. Line breaks and NUL in a value become spaces.
   */
  public byte[] http1() {
    byte[] bytes = encoded;
    if (bytes == null) {
      bytes = encode();
      encoded = bytes;
    }
    return bytes;
  }

  private byte[] encode() {
    int size = 0;
    for (String text : pairs) {
      size += text.length() + 2;
    }
    byte[] bytes = new byte[size];
    int at = 0;
    for (int i = 0; i < pairs.length; i++) {
      String text = pairs[i];
      for (int j = 0; j < text.length(); j++) {
        char c = text.charAt(j);
        bytes[at++] = (byte) (c == '\r' || c == '\n' || c == 0 ? ' ' : c > 0xff ? '?' : c);
      }
      boolean name = i % 2 == 0;
      bytes[at++] = (byte) (name ? ':' : '\r');
      bytes[at++] = (byte) (name ? ' ' : '\n');
    }
    return bytes;
  }

  private static boolean among(String name, String[] names) {
    for (String other : names) {
      if (same(name, other)) {
        return true;
      }
    }
    return false;
  }

  private static boolean same(String a, String b) {
    return a.length() == b.length() && (a.equals(b) || a.equalsIgnoreCase(b));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fields fields && Arrays.equals(pairs, fields.pairs);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(pairs);
  }

  @Override
  public String toString() {
    return new String(http1(), ISO_8859_1);
  }
}
