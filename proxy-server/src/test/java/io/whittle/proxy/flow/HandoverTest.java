package io.whittle.proxy.flow;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.http.Fields;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class HandoverTest {
  private static Optional<Handover> withLength(String length) {
    return Handover.in(
        Fields.of(
            Handover.FIELD,
            "format=1&key=gzip&kind=TEXT&label=a&type=&width=0&height=0&kbps=0&lossy-steps=0"
                + "&millis=1&original-digest="
                + "0".repeat(32)
                + "&original-bytes="
                + length));
  }

  @Test
  void aDescriptionWithANegativeLengthIsNotUsed() {
    assertThat(withLength("9").orElseThrow().original().length()).isEqualTo(9);
    assertThat(withLength("-9")).isEmpty();
  }
}
