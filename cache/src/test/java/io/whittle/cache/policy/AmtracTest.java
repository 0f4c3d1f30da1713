package io.whittle.cache.policy;

import static io.whittle.cache.policy.Holding.ABSENT;
import static io.whittle.cache.policy.Holding.FULL;
import static io.whittle.cache.policy.Holding.METADATA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each transition, worked by hand. Unless a test says otherwise, Pc = Ps = 0: the first branch. */
class AmtracTest {
  /** Alpha 0.2 and beta 0.3, so the first branch gives r / 50 as metadata and r / 250 in full. */
  private static final Costs USUAL = new Costs(100, 20, 0, 100, 30);

  private Shelf shelf = new Shelf("amtrac", 140);

  @Test
  void theFirstRequestStoresMetadataAndTheSecondPromotesIntoFreeSpace() {
    assertThat(ask(1, 1)).isEqualTo(METADATA);
    assertThat(utility(1)).isCloseTo(1 / 50.0, within(1e-9));
    assertThat(ask(1, 1)).isEqualTo(FULL);
    assertThat(utility(1)).isCloseTo(2 / 250.0, within(1e-9));
    assertThat(ask(1, 1)).isEqualTo(FULL);
    assertThat(utility(1)).isCloseTo(3 / 250.0, within(1e-9));
    assertThat(shelf.ledger.usedBytes()).isEqualTo(100);
    assertThat(shelf.ledger.totals().promotions()).isEqualTo(1);
  }

  @Test
  void promotionIntoAFullCacheMustBeatAStoredEntryWhichIsDemoted() {
    ask(1, 3);
    assertThat(ask(2, 3)).as("3/250 only equals 3/250").isEqualTo(METADATA);
    assertThat(ask(2, 1)).isEqualTo(FULL);
    assertThat(shelf.evictions).containsExactly("1 v METADATA");
    assertThat(utility(1)).as("r outlives demotion").isCloseTo(3 / 50.0, within(1e-9));
    assertThat(shelf.ledger.totals().demotions()).isEqualTo(1);
  }

  @Test
  void droppedMetadataStartsFromZeroAndMustEarnItsWayBack() {
    shelf = new Shelf("amtrac", 40);
    ask(1, 2);
    ask(2, 3);
    assertThat(ask(3, 3)).as("a first request is always stored").isEqualTo(METADATA);
    assertThat(shelf.evictions).containsExactly("1 v ABSENT");

    assertThat(ask(1, 3)).as("r = 3 only equals the others").isEqualTo(ABSENT);
    assertThat(ask(1, 1)).isEqualTo(METADATA);
    assertThat(shelf.evictions).containsExactly("1 v ABSENT", "2 v ABSENT");
  }

  @ParameterizedTest
  @CsvSource({"0.5, 50, 1 v METADATA", "0.5, 100, 1 v METADATA", "0.5, 101, 2 v METADATA"})
  void theScarcerResourceChoosesTheBranch(double cpuUse, long beingRead, String victim) {
    shelf = new Shelf("amtrac", 200);
    shelf.hold(new Shelf.Item(1, "v"), USUAL, shelf.ledger.restore(1, "v", USUAL, FULL));
    Costs bulkyMetadata = new Costs(100, 50, 0, 100, 30);
    shelf.hold(
        new Shelf.Item(2, "v"), bulkyMetadata, shelf.ledger.restore(2, "v", bulkyMetadata, FULL));
    shelf.cpuUse = cpuUse;
    shelf.bytesBeingRead = beingRead;

    // The shares are 0.4 and 0.625 in the first branch, and 0.6 and 0.375 in the second.
    ask(3, 1);

    assertThat(shelf.evictions).containsExactly(victim);
  }

  @Test
  void whatMetadataCannotHelpIsStoredInFullAtOnce() {
    shelf = new Shelf("amtrac", 1000);
    assertThat(shelf.ask(1, Shelf.ORIGINAL, Costs.ofOriginal(100, 5))).isEqualTo(FULL);
    assertThat(shelf.ask(2, "v", new Costs(100, 20, 0, 100, 95))).isEqualTo(FULL);
  }

  @Test
  void aSlowFetchCountsAgainstMetadataUnlessASourceIsStored() {
    shelf = new Shelf("amtrac", 1000);
    Costs farAway = new Costs(100, 20, 900, 100, 30);
    assertThat(shelf.ask(1, "v", farAway)).as("beta is 930/1000").isEqualTo(FULL);

    shelf.offer(2, Shelf.ORIGINAL, Costs.ofOriginal(500, 900));
    assertThat(shelf.ask(2, "v", farAway)).isEqualTo(METADATA);
    assertThat(utility(2)).isCloseTo(1 / 50.0, within(1e-9));
    shelf.ledger.remove(2, Shelf.ORIGINAL);
    assertThat(utility(2)).isCloseTo(1 / 20.0 * 0.2 / (0.2 + 0.93), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1})
  void aHotVersionWithTinyMetadataIsPromotedAndOutlastsAFloodOfNewcomers(long beingRead) {
    shelf = new Shelf("amtrac", 120_000);
    shelf.bytesBeingRead = beingRead;
    Costs tiny = new Costs(100_000, 100, 0, 100, 50);
    for (int cold = 100; cold < 2000; cold++) {
      shelf.ask(cold, "v", tiny);
    }
    for (int request = 0; request < 11; request++) {
      shelf.ask(1, "v", tiny);
    }
    for (int cold = 2000; cold < 4000; cold++) {
      shelf.ask(cold, "v", tiny);
    }
    assertThat(shelf.ledger.holding(1, "v")).isEqualTo(FULL);
  }

  @Test
  void metadataGoesWithItsResource() {
    ask(1, 1);
    shelf.ledger.remove(1);
    assertThat(shelf.ledger.holding(1, "v")).isEqualTo(ABSENT);
    assertThat(shelf.ledger.usedBytes()).isZero();
  }

  @Test
  void alphaAndBetaAreTotalledAsMeasured() {
    shelf.ask(1, "v", new Costs(1000, 2, 0, 100, 20));
    shelf.ask(2, "v", new Costs(3000, 2, 0, 100, 60));
    assertThat(shelf.ledger.totals().versions())
        .containsExactly(new VersionTotals("v", 0, 0, 2, 4, 0.001, 0.4));
  }

  private Holding ask(long resource, int times) {
    for (int i = 1; i < times; i++) {
      shelf.ask(resource, "v", USUAL);
    }
    return shelf.ask(resource, "v", USUAL);
  }

  private double utility(long resource) {
    return shelf.ledger.priority(resource, "v");
  }
}
