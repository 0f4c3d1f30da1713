package io.whittle.simulator.cache;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.policy.PolicyChoice;
import io.whittle.simulator.report.Progress;
import io.whittle.simulator.workload.Access;
import io.whittle.simulator.workload.GeneratedWorkload;
import io.whittle.simulator.workload.Link;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatedCacheTest {
  @Test
  void eachOutcomeHasItsCost() {
    SimulatedCache cache = new SimulatedCache(PolicyChoice.named("lru"), 10_000, 0.5);
    List.of(picture(1080), picture(1080), picture(720), Access.toOriginal(1, 5000, 100))
        .forEach(cache);
    double cost = (100 + 40) + 0 + 40 + 0;
    assertThat(cache.measures())
        .isEqualTo(new Measures(4, 2, 1, 0, 7880, 6080, 5000, 140 + 100, cost / 4));
  }

  @Test
  void aVersionTwoStepsFromTheOriginalIsNoSource() {
    SimulatedCache cache = new SimulatedCache(PolicyChoice.named("lru"), 1100, 0.5);
    List.of(picture(1080), picture(720), picture(480)).forEach(cache);
    assertThat(cache.measures().transcodeHits()).as("720 from 1080, which it evicts").isEqualTo(1);
  }

  @Test
  void aMetaHitPaysForTheEncodeAlone() {
    SimulatedCache cache = new SimulatedCache(PolicyChoice.named("amtrac"), 10_000, 0.25);
    List.of(picture(720), picture(720), picture(720)).forEach(cache);
    assertThat(cache.measures())
        .isEqualTo(new Measures(3, 1, 0, 1, 2160, 720, 5000, 140, (140 + 10) / 3.0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2})
  void costAwarePoliciesBeatLru(double shift) {
    List<Double> mix = List.of(15.0, 15.0, 40.0, 20.0, 10.0);
    List<PolicyChoice> policies =
        Stream.of("lru", "acc", "gdsf", "benefit").map(PolicyChoice::named).toList();
    List<Double> costs =
        new Comparison(List.of(CacheSize.parse("4%")), policies, 0.5)
                .run(
                    new GeneratedWorkload(60_000, 2000, 0.8, mix, shift, new Link(100, 10), 1),
                    Progress.silent())
                .runs()
                .stream()
                .map(run -> run.measures().meanCost())
                .toList();
    assertThat(costs.get(1)).isLessThan(0.85 * costs.get(0));
    assertThat(costs.get(3)).isLessThan(shift == 0 ? 0.9 * costs.get(2) : costs.get(0));
  }

  private static Access picture(int width) {
    return new Access(1, "picture-w" + width + "-s960-j-keep", width, 5000, 100, 40);
  }
}
