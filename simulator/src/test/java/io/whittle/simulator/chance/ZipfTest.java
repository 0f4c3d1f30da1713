package io.whittle.simulator.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZipfTest {
  @ParameterizedTest
  @CsvSource({"1, 1", "7, 0", "20, 0.73", "20, 2"})
  void drawsFollowTheLaw(int ranks, double skew) {
    Zipf zipf = new Zipf(ranks, skew);
    SplittableRandom random = new SplittableRandom(1);
    double[] shares = new double[ranks];
    for (int draw = 0; draw < 200_000; draw++) {
      shares[zipf.next(random)] += 1 / 200_000.0;
    }
    double total = IntStream.rangeClosed(1, ranks).mapToDouble(n -> Math.pow(n, -skew)).sum();
    for (int rank = 0; rank < ranks; rank++) {
      double expected = Math.pow(rank + 1, -skew) / total;
      assertThat(zipf.probability(rank)).isCloseTo(expected, within(1e-12));
      assertThat(shares[rank]).isCloseTo(expected, within(0.004));
    }
  }
}
