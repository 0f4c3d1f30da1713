package io.whittle.cache.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.whittle.config.CacheSettings;
import io.whittle.config.CacheSettings.Delay;
import io.whittle.config.CacheSettings.PolicyName;
import io.whittle.config.file.SettingsFile;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sequences worked by hand. */
class GreedyDualTest {
  /** AC 0.4 and T 0.2 per byte. */
  private static final Costs A = new Costs(100, 0, 20, 40, 40);

  /** AC 0.1 and T 0.4. */
  private static final Costs B = new Costs(200, 0, 80, 20, 20);

  /** AC 0.2 and T 0.1. */
  private static final Costs C = new Costs(100, 0, 10, 20, 20);

  private Shelf shelf;

  @Test
  void accWeighsBothCostsCountsHitsAndAges() {
    shelf = new Shelf("acc", 300);
    assertThat(ask(1, A)).as("sets both maxima").isCloseTo(1, within(1e-9));
    assertThat(ask(2, B)).as("0.5 * 0.1/0.4 + 0.5").isCloseTo(0.625, within(1e-9));
    assertThat(ask(1, A)).as("2 * (0.5 + 0.5 * 0.2/0.4)").isCloseTo(1.5, within(1e-9));

    assertThat(ask(3, C)).as("0.25 + 0.125 + L 0.625").isCloseTo(1, within(1e-9));
    assertThat(ask(2, B)).as("0.625 + L 1").isCloseTo(1.625, within(1e-9));
    assertThat(ask(1, A)).as("3 * 0.75 + L 1").isCloseTo(3.25, within(1e-9));
    assertThat(shelf.evictions).containsExactly("2 v ABSENT", "3 v ABSENT");
  }

  @ParameterizedTest
  @CsvSource({
    "0.8, true,  true,  PER_BYTE,   1.8,   0.85",
    "0.5, false, true,  PER_BYTE,   0.75,  1.0",
    "0.5, true,  false, PER_BYTE,   1.5,   0.375",
    "0.5, true,  true,  PER_OBJECT, 1.25,  0.9375"
  })
  void eachSettingOfAccChangesItsTerm(
      double weight, boolean frequency, boolean aging, Delay delay, double hit, double newcomer) {
    CacheSettings.Acc acc = new CacheSettings.Acc(weight, frequency, aging, delay);
    shelf = new Shelf(new PolicyChoice(PolicyName.ACC, acc), 300);
    ask(1, A);
    ask(2, B);
    assertThat(ask(1, A)).isCloseTo(hit, within(1e-9));
    assertThat(ask(3, C)).isCloseTo(newcomer, within(1e-9));
  }

  @Test
  void theDefaultsAreThoseOfTheSettings() {
    assertThat(PolicyChoice.of(SettingsFile.parse("").cache()))
        .isEqualTo(PolicyChoice.named("ACC"));
  }

  @Test
  void aWeightOfOneIsRefused() {
    assertThatThrownBy(() -> SettingsFile.parse("cache: {acc: {weight: 1}}"))
        .hasMessageContainingAll("weight", "below 1");
  }

  @Test
  void gdsfDividesTheCostOfAMissBySize() {
    shelf = new Shelf("gdsf", 300);
    assertThat(ask(1, A)).isCloseTo(0.6, within(1e-9));
    assertThat(ask(2, B)).isCloseTo(0.5, within(1e-9));
    assertThat(ask(3, C)).as("0.3 + L 0.5").isCloseTo(0.8, within(1e-9));
    assertThat(ask(1, A)).as("2 * 0.6 + L 0.5").isCloseTo(1.7, within(1e-9));
  }

  @Test
  void lfudaLetsAFormerFavouriteAgeOut() {
    shelf = new Shelf("lfuda", 200);
    ask(1, A);
    ask(1, A);
    assertThat(ask(1, A)).isEqualTo(3);
    assertThat(List.of(ask(2, A), ask(3, A), ask(4, A), ask(5, A)))
        .containsExactly(1.0, 2.0, 3.0, 4.0);
    assertThat(shelf.evictions).containsExactly("2 v ABSENT", "3 v ABSENT", "1 v ABSENT");
  }

  private double ask(long resource, Costs costs) {
    shelf.ask(resource, "v", costs);
    return shelf.ledger.priority(resource, "v");
  }
}
