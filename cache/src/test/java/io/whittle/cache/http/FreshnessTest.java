package io.whittle.cache.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FreshnessTest {
  private static final long NOW = Instant.parse("2026-03-01T12:00:00Z").toEpochMilli();

  /** Fields from "Name: value|Name: value", where @N is the date N seconds from now. */
  static Fields fields(String text) {
    Fields fields = Fields.EMPTY;
    for (String line : text == null ? new String[0] : text.split("\\|", -1)) {
      String[] parts = line.split(": ", 2);
      boolean date = parts[1].startsWith("@");
      String value =
          date ? HttpDate.format(NOW + 1000 * Long.parseLong(parts[1].substring(1))) : parts[1];
      fields = fields.plus(parts[0].equals("CC") ? "Cache-Control" : parts[0], value);
    }
    return fields;
  }

  private static Head head(int status, String fields) {
    return new Head(status, fields(fields), NOW, NOW);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          CC: max-age=60                            # 60
          CC: max-age="60"                          # 60
          CC: max-age=60, s-maxage=5                # 5
          CC: max-age=60, max-age=9                 # 60
          CC: x="a, max-age=60", max-age=1          # 1
          CC: max-age=6e1|Expires: @90              # 0
          CC: max-age=99999999999999999999999       # 2147483648
          CC: max-age=60|Age: 50                    # 10
          CC: max-age=60|Age: 50, 0                 # 10
          CC: max-age=60|Age: soon                  # 60
          CC: max-age=60|Date: @-20                 # 40
          Expires: @90|Date: @0                     # 90
          Expires: 0|Last-Modified: @-1000          # 0
          Last-Modified: @-1000                     # 100
          Last-Modified: @-99999999                 # 86400
          """)
  void staysFreshForAsLongAsTheOriginSays(String response, long seconds) {
    assertThat(head(200, response).freshMillis(NOW)).isEqualTo(seconds * 1000);
  }

  @Test
  void theTimeOnTheWayCountsAsAge() {
    Head head = new Head(200, fields("Age: 10"), NOW - 3000, NOW);

    assertThat(head.ageMillis(NOW + 500)).isEqualTo(13_500);
    assertThat(head.ageMillis(NOW - 60_000)).isEqualTo(13_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
                            # CC: max-age=60                              # 59 # AS_IS
                            # CC: max-age=60                              # 60 # STALE
                            # CC: max-age=60, no-cache                    # 1  # STALE
          CC: no-cache      # CC: max-age=60                              # 1  # REFUSED_BY_REQUEST
          Pragma: no-cache  # CC: max-age=60                              # 1  # REFUSED_BY_REQUEST
          CC: max-age=0     # CC: max-age=60                              # 0  # REFUSED_BY_REQUEST
          CC: max-age=0     # CC: max-age=60, immutable                   # 5  # AS_IS
          CC: min-fresh=30  # CC: max-age=60                              # 31 # REFUSED_BY_REQUEST
          CC: max-stale=10  # CC: max-age=60                              # 70 # AS_IS
          CC: max-stale=10  # CC: max-age=60                              # 71 # STALE
          CC: max-stale     # CC: max-age=60, must-revalidate             # 61 # STALE
          CC: max-stale     # CC: s-maxage=60                             # 61 # STALE
                            # CC: max-age=60, stale-while-revalidate=30   # 90 # WHILE_REVALIDATING
                            # CC: max-age=60, stale-while-revalidate=30   # 91 # STALE
          """)
  void isReusedAsBothSidesAllow(String request, String response, long seconds, Reuse expected) {
    Directives asked = Directives.ofRequest(fields(request));

    assertThat(Reuse.of(asked, head(200, response), NOW + seconds * 1000)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
                              # 200 # CC: max-age=60                            # true
                              # 200 # ETag: "a"                                 # true
                              # 200 # Server: none                              # false
                              # 200 # CC: max-age=60, private                   # false
                              # 200 # CC: max-age=60, private="X-User"          # true
                              # 200 # CC: max-age=60, private="Vary"            # false
                              # 200 # CC: max-age=60, no-store                  # false
                              # 200 # CC: max-age=60, no-store, must-understand # true
                              # 599 # CC: max-age=60, must-understand           # false
                              # 200 # CC: max-age=60|Vary: Accept, *            # false
                              # 206 # CC: max-age=60                            # false
                              # 500 # Last-Modified: @-1000                     # false
                              # 200 # CC: max-age=60|Set-Cookie: a=b            # false
                              # 200 # CC: max-age=60, public|Set-Cookie: a=b    # true
          CC: no-store        # 200 # CC: max-age=60                            # false
          Authorization: x    # 200 # CC: max-age=60                            # false
          Authorization: x    # 200 # CC: s-maxage=60                           # true
          Cookie: a=b         # 200 # CC: max-age=60                            # true
          Cookie: a=b         # 200 # Last-Modified: @-1000                     # false
          """)
  void storesOnlyWhatMayBeShared(String request, int status, String response, boolean stored) {
    assertThat(Storability.allows(fields(request), head(status, response))).isEqualTo(stored);
  }

  @Test
  void theSharedHeadLacksWhatWasForOneClient() {
    Head head = head(200, "CC: public, no-cache=\"X-User\"|Set-Cookie: a=b|X-User: 7|X-Other: 1");

    assertThat(head.shared().fields().without("Date", "Cache-Control"))
        .isEqualTo(fields("X-Other: 1"));
  }

  @Test
  void aNewerHeadReplacesAllButWhatDescribesTheBytes() {
    Head stored = head(200, "ETag: \"a\"|Content-Encoding: gzip|Age: 50|X: 1|Y: 1|Y: 2");
    Head updated = stored.updatedBy(head(304, "ETag: W/\"a\"|Content-Encoding: br|Y: 3"));

    assertThat(updated.status()).isEqualTo(200);
    assertThat(updated.fields().without("Date"))
        .isEqualTo(fields("ETag: \"a\"|Content-Encoding: gzip|X: 1|Y: 3"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Sun, 06 Nov 1994 08:49:37 GMT",
        "Sunday, 06-Nov-94 08:49:37 GMT",
        "Sun Nov  6 08:49:37 1994"
      })
  void readsEachDateFormat(String text) {
    assertThat(HttpDate.parse(text, NOW)).hasValue(784_111_777_000L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "Sun, 31 Feb 1994 08:49:37 GMT",
        "Sun, 06 Anf 1994 08:49:37 GMT",
        "Sun, 06 Nov 1994 08:49:37 CET"
      })
  void readsNoOtherDate(String text) {
    assertThat(HttpDate.parse(text, NOW)).isEmpty();
  }

  @Test
  void theYearZeroIsWrittenAsItWasRead() {
    String text = "Sun, 31 Dec 0000 23:59:59 GMT";

    assertThat(HttpDate.format(HttpDate.parse(text, NOW).orElseThrow())).isEqualTo(text);
  }

  @Test
  void aHeadThatWasGivenItsDateIsAsFreshWhenItIsReadBack() {
    long received = NOW / 1000 * 1000 + 700;
    Head first =
        new Head(200, Fields.of("Expires", HttpDate.format(NOW + 60_000)), received, received);

    Head again = new Head(200, first.fields(), received, received);

    assertThat(again.freshMillis(received)).isEqualTo(first.freshMillis(received));
  }
}
