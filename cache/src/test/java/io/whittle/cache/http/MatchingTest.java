package io.whittle.cache.http;

import static io.whittle.cache.http.FreshnessTest.fields;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchingTest {
  private static final long NOW = Instant.parse("2026-03-01T12:00:00Z").toEpochMilli();

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          Vary: Foo              # Foo: 1, 2                 # Foo: 1|Foo: 2            # true
          Vary: Foo              # Foo: 1                    #                          # false
          Vary: Foo              # Foo: a                    # Foo: A                   # false
          Vary: Accept-Encoding  # Accept-Encoding: gzip, br # Accept-Encoding: BR,gzip # true
          Vary: Accept-Language  # Accept-Language: en, de   # Accept-Language: de, en  # false
          Vary: Cookie           # Cookie: a=1               # Cookie: a=2              # false
          Content-Encoding: gzip # Accept-Encoding: gzip     #                          # false
          """)
  void aResponseServesRequestsWithItsKey(
      String response, String first, String second, boolean same) {
    VaryKey key = VaryKey.of(fields(response), "", fields(first));

    assertThat(key.matches("", fields(second))).isEqualTo(same);
    assertThat(key.matches("http://site", fields(first))).isFalse();
  }

  @Test
  void aKeyHoldsNoCredentials() {
    VaryKey key = VaryKey.of(fields("Vary: Cookie"), "", fields("Cookie: session=secret"));

    assertThat(key.toString()).doesNotContain("secret");
  }

  @ParameterizedTest
  @CsvSource({
    "bytes=0-1, bytes 0-1/10",
    "bytes=4-, bytes 4-9/10",
    "bytes=-3, bytes 7-9/10",
    "bytes=-30, bytes 0-9/10",
    "bytes=8-99999999999999999999, bytes 8-9/10",
    "bytes=10-, unsatisfiable",
    "bytes=-0, unsatisfiable",
    "bytes=5-4, ignored",
    "'bytes=0-1,3-4', ignored",
    "lines=0-1, ignored",
    "bytes=-, ignored"
  })
  void cutsRanges(String field, String expected) {
    String actual =
        ByteRange.of(Fields.of("Range", field))
            .map(
                range ->
                    range.within(10).map(span -> span.contentRange(10)).orElse("unsatisfiable"))
            .orElse("ignored");

    assertThat(actual).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
                         # ETag: "a"                       # true
          If-Range: "a"  # ETag: "a"                       # true
          If-Range: "b"  # ETag: "a"                       # false
          If-Range: W/"a"# ETag: W/"a"                     # false
          If-Range: @-9  # Last-Modified: @-9|Date: @0     # true
          If-Range: @0   # Last-Modified: @0|Date: @0      # false
          """)
  void aRangeNeedsAStrongValidator(String request, String response, boolean applies) {
    assertThat(Conditions.rangeApplies(fields(request), fields(response), NOW)).isEqualTo(applies);
  }

  @ParameterizedTest
  @CsvSource({
    "HTTP://Example.COM:80, http://example.com/",
    "https://a.example:443?q#f, https://a.example/?q",
    "http://[::1]:8080/%7e/../x, http://[::1]:8080/%7e/../x",
    "http://user@a.example/,",
    "http://a.example:0/,",
    "http://a.example:99999/,",
    "http:///x,",
    "ftp://a.example/,",
    "http://a.example/a b,"
  })
  void spellsAUrlOneWay(String text, String expected) {
    assertThat(Url.parse(text).map(Url::text).orElse(null)).isEqualTo(expected);
  }

  @Test
  void aWriteInvalidatesWhatItNamesOnItsOwnOriginOnly() {
    Url url = Url.parse("http://a.example/dir/page?x").orElseThrow();
    Fields response = fields("Location: ../new|Content-Location: http://b.example/");

    assertThat(Storability.invalidated("POST", url, 201, response))
        .extracting(Url::text)
        .containsExactly("http://a.example/dir/page?x", "http://a.example/new");
    assertThat(Storability.invalidated("POST", url, 500, response)).isEmpty();
    assertThat(Storability.invalidated("OPTIONS", url, 200, response)).isEmpty();
  }
}
