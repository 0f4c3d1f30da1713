package io.whittle.cache.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

/** Worths are checked to 1%, since a few requests' worth of decay is in them. */
class BenefitTest {
  private static final Costs LARGE = new Costs(100, 0, 200, 60, 60);
  private static final Costs SMALL = new Costs(10, 0, 200, 40, 40);

  private Shelf shelf = new Shelf("benefit", 2000);

  @Test
  void siblingsAreRevaluedWhenOneComesOrGoes() {
    shelf.ask(1, "large", LARGE);
    assertWorth("large", 260 / 100.0);

    shelf.ask(1, "small", SMALL);
    assertWorth("small", 20 / 10.0);
    assertWorth("large", 260 / 100.0);

    shelf.ledger.remove(1, "small");
    assertWorth("large", (260 + (240 - 20)) / 100.0);

    shelf.offer(1, Shelf.ORIGINAL, Costs.ofOriginal(1000, 200));
    assertWorth("large", (60 + (40 - 20)) / 100.0);
    assertWorth(Shelf.ORIGINAL, 0);

    shelf.ledger.remove(1, "large");
    assertWorth(Shelf.ORIGINAL, (200 + 200) / 1000.0);
  }

  @Test
  void aNewcomerIsTurnedAwayUntilItsRememberedRateWins() {
    shelf = new Shelf("benefit", 100);
    for (int i = 0; i < 3; i++) {
      shelf.ask(1, "large", LARGE);
    }
    assertThat(shelf.ask(2, "large", LARGE)).isEqualTo(Holding.ABSENT);
    assertThat(shelf.ask(2, "large", LARGE)).isEqualTo(Holding.ABSENT);
    assertThat(shelf.evictions).isEmpty();
    assertThat(shelf.ask(2, "large", LARGE)).as("as many, and fresher").isEqualTo(Holding.FULL);
  }

  @Test
  void anOldFavouriteFades() {
    shelf = new Shelf("benefit", 100);
    for (int i = 0; i < 50; i++) {
      shelf.ask(1, "large", LARGE);
    }
    assertThat(shelf.ask(2, "large", LARGE)).isEqualTo(Holding.ABSENT);
    for (int i = 0; i < 20_000; i++) {
      shelf.ledger.request(3, "large");
    }
    assertThat(shelf.ask(2, "large", LARGE)).isEqualTo(Holding.FULL);
  }

  @Test
  void historyIsBounded() {
    for (int resource = 0; resource < 250_000; resource++) {
      shelf.ledger.request(resource, "large");
    }
    assertThat(shelf.ledger.knownEntries()).isEqualTo(200_000);
  }

  private void assertWorth(String version, double worth) {
    assertThat(Math.exp(shelf.ledger.priority(1, version))).isCloseTo(worth, withinPercentage(1));
  }
}
