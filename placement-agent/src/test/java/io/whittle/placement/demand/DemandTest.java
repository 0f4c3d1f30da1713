package io.whittle.placement.demand;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.whittle.config.MediaKind;
import io.whittle.config.PictureVersion;
import io.whittle.config.Version;
import io.whittle.config.VideoVersion;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DemandTest {
  private static final Version PHONE = Version.parse("picture-w1080-s960-jp-keep").orElseThrow();
  private static final Version SAVER = Version.parse("picture-w720-s940-jp-keep").orElseThrow();

  private Instant now = Instant.EPOCH;
  private final Demand<String> demand = new Demand<>(100, Duration.ofSeconds(100), () -> now);

  @Test
  void requestsSlideOutOfTheWindow() {
    request(1, PHONE, 50);
    assertThat(forecast(1).rates()).containsExactly(new double[] {0, 0.5}, within(1e-9));

    now = now.plusSeconds(160);
    assertThat(forecast(1).rates()).containsExactly(new double[] {0, 0.2}, within(1e-9));

    now = now.plusSeconds(40);
    assertThat(demand.forecasts()).isEmpty();
  }

  @Test
  void predictsAVersionThatNobodyAskedForFromTheDeviceMix() {
    request(1, PHONE, 8);
    request(2, SAVER, 8);

    assertThat(forecast(1).versions()).containsExactly(Version.ORIGINAL, PHONE, SAVER);
    assertThat(forecast(1).rates()).containsExactly(new double[] {0, 0.06, 0.02}, within(1e-9));
  }

  @Test
  void theMixOfOneKindOfMediaSaysNothingOfAnother() {
    request(1, PHONE, 8);
    demand.record(2, "film", MediaKind.VIDEO, new VideoVersion(360, 48, false), 8);

    assertThat(forecast(1).versions()).containsExactly(Version.ORIGINAL, PHONE);
  }

  @Test
  void oneRequestCountsOnlyWhereResourcesTendToBeAskedForAgain() {
    IntStream.range(0, 40).forEach(resource -> request(resource, PHONE, 1));
    IntStream.range(40, 42).forEach(resource -> request(resource, PHONE, 2));
    assertThat(demand.forecasts()).hasSize(2);

    IntStream.range(42, 60).forEach(resource -> request(resource, PHONE, 2));
    assertThat(forecast(0).rates()).containsExactly(new double[] {0, 0.008}, within(1e-9));
  }

  @Test
  void aScanNeitherGrowsMemoryNorDisplacesWhatIsPopular() {
    request(0, PHONE, 5);
    for (int resource = 1; resource < 5000; resource++) {
      request(resource, PHONE, 1);
    }
    for (int width = 100; width < 200; width++) {
      request(0, new PictureVersion(width, 900, 0, Set.of(), true), 1);
    }

    assertThat(demand.size()).isLessThanOrEqualTo(100);
    assertThat(forecast(0).versions()).hasSize(Forecast.MOST_VERSIONS).contains(PHONE);
  }

  @Test
  void sampledEventsStandForThoseThatWereTurnedAway() {
    Sampler<Integer> sampler = new Sampler<>();
    IntStream.range(0, 100_000).forEach(event -> sampler.offer(event % 4));
    double[] totals = new double[4];
    List<Integer> handed = new ArrayList<>();

    sampler.drain(
        (event, weight) -> {
          totals[event] += weight;
          handed.add(event);
        });

    assertThat(handed).hasSize(Sampler.EVENTS_PER_STRIPE);
    assertThat(totals).containsOnly(25_000);
  }

  private void request(long resource, Version version, int times) {
    demand.record(resource, "picture", MediaKind.PICTURE, version, times);
  }

  private Forecast<String> forecast(long resource) {
    return demand.forecasts().stream()
        .filter(f -> f.resource() == resource)
        .findAny()
        .orElseThrow();
  }
}
