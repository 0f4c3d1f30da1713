package io.whittle.cache.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FieldsTest {
  @Test
  void noValueCanEndItsLine() {
    // The low byte of U+010A is a line feed.
    Fields fields = Fields.of("A", "b\r\nC: d\0", "E", "é\u010a");

    assertThat(new String(fields.http1(), ISO_8859_1)).isEqualTo("A: b  C: d \r\nE: é?\r\n");
  }

  @Test
  void hopByHopFieldsGoInAnySpelling() {
    Fields fields = Fields.of("CONNECTION", "x-one", "X-One", "1", "Te", "trailers", "Two", "2");

    assertThat(fields.endToEnd()).isEqualTo(Fields.of("Two", "2"));
  }
}
