package io.whittle.proxy.net;

import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.Http2Headers;
import io.whittle.cache.http.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** Converts between fields and the header blocks of HTTP/2. */
public final class Http2Fields {
  private Http2Fields() {}

  /** The fields without pseudo-headers, with cookies joined (RFC 9113, section 8.2.3). */
  public static Fields of(Http2Headers headers) {
    List<String> pairs = new ArrayList<>(2 * headers.size());
    StringJoiner cookies = new StringJoiner("; ");
    for (Map.Entry<CharSequence, CharSequence> header : headers) {
      String name = header.getKey().toString();
      if (name.equals("cookie")) {
        cookies.add(header.getValue());
      } else if (!name.startsWith(":")) {
        pairs.add(name);
        pairs.add(header.getValue().toString());
      }
    }
    Fields fields = Fields.of(pairs.toArray(String[]::new));
    return cookies.length() == 0 ? fields : fields.plus("cookie", cookies.toString());
  }

  /** A header block that still lacks its pseudo-headers. */
  public static Http2Headers headers(Fields... groups) {
    Http2Headers headers = new DefaultHttp2Headers(false);
    for (Fields group : groups) {
      for (int i = 0; i < group.size(); i++) {
        String value = group.value(i).replace('\r', ' ').replace('\n', ' ').replace('\0', ' ');
        headers.add(group.name(i).toLowerCase(Locale.ROOT), value.trim());
      }
    }
    return headers;
  }
}
