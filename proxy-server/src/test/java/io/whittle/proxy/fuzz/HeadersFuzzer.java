package io.whittle.proxy.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.whittle.cache.http.ByteRange;
import io.whittle.cache.http.Conditions;
import io.whittle.cache.http.Directives;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.HttpDate;
import io.whittle.cache.http.Reuse;
import io.whittle.cache.http.Storability;
import io.whittle.cache.http.Url;
import io.whittle.cache.http.VaryKey;
import io.whittle.config.MediaKind;
import io.whittle.config.Version;
import io.whittle.config.file.SettingsFile;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.device.Devices;
import io.whittle.proxy.flow.Handover;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.tls.ClientHello;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Header values, URLs and the TLS hello. The input is read as lines of fields, which serve as both
 * request and response. No exception may escape.
 */
public final class HeadersFuzzer {
  private static final long NOW = 1_700_000_000_000L;
  private static final long BODY_BYTES = 1000;
  private static final Url BASE = Url.of(false, "a.example", 80, "/b/c?d");
  private static final Devices DEVICES = new Devices(SettingsFile.parse(""));

  private static final List<String> SEEDS =
      List.of(
          """
          Cache-Control: max-age=60, s-maxage="9", private="A, B", max-stale, stale-if-error=5
          Age: 7, 8
          Pragma: no-cache
          Vary: Accept-Language, Cookie
          Accept-Language: de, en;q=0.5
          Connection: close, Age
          """,
          """
          Date: Sun, 06 Nov 1994 08:49:37 GMT
          Expires: Sunday, 06-Nov-94 08:49:60 GMT
          Last-Modified: Sun Nov  6 08:49:37 1994
          If-Modified-Since: Fri, 31 Dec 9999 23:59:59 GMT
          """,
          "ETag: \"a\"\nIf-None-Match: W/\"a\", *\nIf-Match: \"b\"\nIf-Range: \"a\"\nRange: bytes=5-9",
          "Location: ../e/./f?g#h\nContent-Location: https://[::1]:8443/a?b\nLink: //B.example:80",
          """
          User-Agent: Mozilla/5.0 (Linux; Android 10; K) Mobile Safari
          Accept: image/avif;q=0.5, image/webp, */*;q=.1
          Accept-Encoding: gzip, br;q=0.9
          Save-Data: on
          ECT: 3g
          Downlink: 0.4
          Sec-CH-Width: 361
          Sec-CH-Viewport-Width: 412
          Sec-CH-DPR: 2.625
          """,
          "Whittle-Profile: downstream; version=picture-w720-s940-jp-keep",
          """
          Whittle-Version: format=1&key=gzip&kind=TEXT&original-bytes=9&label=a&type=a%2Fb&width=0\
          &original-digest=0123456789abcdef0123456789abcdef&height=0&kbps=0&lossy-steps=0&millis=1\
          &changed=etag+vary
          Whittle-Original-ETag: "a"
          """);

  /** Names the host "a" and offers h2. */
  private static final String HELLO =
      "1603010042"
          + "0100003e0303"
          + "00".repeat(32)
          + "00"
          + "00021301"
          + "0100"
          + "0013"
          + "00000006000400000161"
          + "001000050003026832";

  private HeadersFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    Fields fields = fields(new String(input, ISO_8859_1));
    cache(fields);
    identify(fields);
    Handover.in(fields).ifPresent(read -> assertThat(read.original().length()).isNotNegative());
    for (int line = 0; line < fields.size(); line++) {
      value(fields.value(line));
    }
    hello(Unpooled.wrappedBuffer(input));
  }

  static List<byte[]> seeds() {
    return Stream.concat(
            SEEDS.stream().map(seed -> seed.getBytes(ISO_8859_1)),
            Stream.of(HexFormat.of().parseHex(HELLO)))
        .toList();
  }

  /** Whatever a client says, it must be given versions whose keys can be stored and read. */
  static Device identify(Fields fields) {
    Device device =
        DEVICES.identify(
            new Request(
                "GET",
                BASE,
                fields,
                "1.1",
                Request.Route.FORWARD,
                InetAddress.getLoopbackAddress(),
                null));
    for (MediaKind kind : MediaKind.values()) {
      assertThat(Version.parse(device.key(kind))).contains(device.wants(kind));
    }
    return device;
  }

  private static Fields fields(String text) {
    return Fields.of(
        text.lines()
            .map(line -> line.split(": ", 2))
            .filter(sides -> sides.length == 2)
            .flatMap(Arrays::stream)
            .toArray(String[]::new));
  }

  private static void cache(Fields fields) {
    Head head = new Head(200, fields.endToEnd(), NOW - 1, NOW);
    assertThat(head.ageMillis(NOW)).isNotNegative();
    if (Reuse.of(Directives.ofRequest(fields), head, NOW) == Reuse.AS_IS) {
      assertThat(head.freshMillis(NOW) > 0 || !Reuse.forbidsStale(head)).isTrue();
    }
    if (Storability.allows(fields, head)) {
      assertThat(head.shared().fields().has("Set-Cookie")).isFalse();
    }
    assertThat(VaryKey.of(fields, "", fields).matches("", fields)).isTrue();
    assertThat(Storability.invalidated("PUT", BASE, 200, fields)).allMatch(BASE::sameOrigin);
    if (Conditions.notModified(fields, fields, NOW)) {
      assertThat(Conditions.validates(fields)).isTrue();
    }
    if (Conditions.needOrigin(fields, fields, NOW)
        || !Conditions.rangeApplies(fields, fields, NOW)) {
      assertThat(Conditions.unconditional(fields).size()).isLessThan(fields.size());
    }
    ByteRange.of(fields)
        .flatMap(range -> range.within(BODY_BYTES))
        .ifPresent(span -> assertThat(span.offset()).isBetween(0L, BODY_BYTES - span.length()));
  }

  private static void value(String value) {
    HttpDate.parse(value, NOW)
        .ifPresent(time -> assertThat(HttpDate.parse(HttpDate.format(time), NOW)).hasValue(time));
    Stream.of(Url.parse(value), BASE.resolve(value), Url.at(true, value, "/"))
        .flatMap(Optional::stream)
        .forEach(url -> assertThat(Url.parse(url.text())).contains(url));
  }

  private static void hello(ByteBuf bytes) {
    if (ClientHello.parse(bytes).isPresent()) {
      assertThat(ClientHello.isIncomplete(bytes)).isFalse();
    }
    assertThat(bytes.readerIndex()).isZero();
  }
}
