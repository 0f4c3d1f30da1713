package io.whittle.proxy.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Keeps the fuzz targets working between runs of the fuzzer. */
class TargetsTest {
  @ParameterizedTest
  @EnumSource
  void everySeedPassesWholeAndCutOff(Target target) throws IOException {
    assertThat(target.seeds()).isNotEmpty();
    for (byte[] seed : target.seeds()) {
      for (int eighths = 0; eighths <= 8; eighths++) {
        target.check(Arrays.copyOf(seed, seed.length * eighths / 8));
      }
    }
  }
}
