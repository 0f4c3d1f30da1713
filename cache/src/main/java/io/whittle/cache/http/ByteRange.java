package io.whittle.cache.http;

import java.util.Optional;

/**
 * One range as a client asks for it (RFC 9110, section 14.1.2). A request for several is answered
 * with the whole body, as section 14.2 allows.
 *
 * @param first the first byte, or -1 for a range counted from the end
 * @param last the last byte or -1 for all the rest; counted from the end, the number of bytes
 */
public record ByteRange(long first, long last) {
  /** Bytes of a body whose length is known. */
  public record Span(long offset, long length) {
    public String contentRange(long total) {
      return "bytes " + offset + "-" + (offset + length - 1) + "/" + total;
    }
  }

  /** Empty when the request has no Range field, or one that is to be ignored. */
  public static Optional<ByteRange> of(Fields request) {
    String field = request.get("Range");
    if (field == null || !field.regionMatches(true, 0, "bytes=", 0, 6)) {
      return Optional.empty();
    }
    String spec = field.substring(6).strip();
    int dash = spec.indexOf('-');
    if (dash < 0) {
      return Optional.empty();
    }
    long first = Digits.parse(spec.substring(0, dash));
    long last = Digits.parse(spec.substring(dash + 1));
    boolean open = dash == spec.length() - 1;
    boolean valid = dash == 0 ? last >= 0 : first >= 0 && (open || last >= first);
    return valid ? Optional.of(new ByteRange(first, last)) : Optional.empty();
  }

  /** Empty when no byte of the body is in the range. */
  public Optional<Span> within(long total) {
    long offset = first < 0 ? Math.max(0, total - last) : first;
    long end = first < 0 || last < 0 ? total : Math.min(total, last + 1);
    return offset < end ? Optional.of(new Span(offset, end - offset)) : Optional.empty();
  }
}
