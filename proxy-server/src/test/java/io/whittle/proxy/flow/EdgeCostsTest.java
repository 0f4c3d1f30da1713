package io.whittle.proxy.flow;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.http.Digest;
import io.whittle.cache.store.Blob;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.Rendition;
import io.whittle.config.Version;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EdgeCostsTest {
  private static final Version SAVER = Version.parse("picture-w720-s940-jp-keep").orElseThrow();
  private static final String PHONE = "picture-w1080-s960-jp-keep";

  private final EdgeCosts costs = new EdgeCosts();
  private final StoredVersion original = StoredVersion.original(blob(80_000));
  private final StoredVersion phone =
      new StoredVersion(
          blob(25_000),
          true,
          new Rendition("w1080-jpeg", "image/jpeg", 1080, 810, 0, 1, ""),
          "original",
          null,
          0,
          0);

  @Test
  void onASlowMachineAnUntriedOriginalDoesNotLookCheap() {
    costs.measured(PHONE, phone, SAVER, 200);

    assertThat(costs.millis(PHONE, phone, SAVER))
        .isLessThan(costs.millis("original", original, SAVER));
  }

  @Test
  void oneSlowJobDoesNotRuleAnEdgeOutButManyDo() {
    costs.measured("original", original, SAVER, 50);
    costs.measured(PHONE, phone, SAVER, 120);
    assertThat(costs.millis(PHONE, phone, SAVER))
        .isLessThan(costs.millis("original", original, SAVER));

    IntStream.range(0, 5).forEach(job -> costs.measured(PHONE, phone, SAVER, 120));
    assertThat(costs.millis(PHONE, phone, SAVER))
        .isGreaterThan(costs.millis("original", original, SAVER));
  }

  private static Blob blob(long bytes) {
    return new Blob(bytes, new Digest(0, 0));
  }
}
