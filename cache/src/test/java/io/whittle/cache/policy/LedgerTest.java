package io.whittle.cache.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.CacheSettings.PolicyName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LedgerTest {
  private static final Costs TEN = Costs.ofOriginal(10, 5);

  @Test
  void lruCountsUseAsASourceAsAUse() {
    Shelf shelf = filled("lru", 3);
    shelf.ledger.useAsSource(0, "v");
    shelf.ask(1, "v", TEN);
    shelf.ask(3, "v", Costs.ofOriginal(20, 5));
    assertThat(shelf.evictions).containsExactly("2 v ABSENT", "0 v ABSENT");
  }

  @ParameterizedTest
  @EnumSource
  void whatIsLargerThanTheCacheEvictsNothing(PolicyName policy) {
    Shelf shelf = filled(policy.name(), 3);
    assertThat(shelf.ask(9, "v", Costs.ofOriginal(31, 1e6))).isEqualTo(Holding.ABSENT);
    assertThat(shelf.ledger.usedBytes()).isEqualTo(30);
  }

  @ParameterizedTest
  @EnumSource
  void aPinAdmitsInFullAndYieldsOnlyToTheBudget(PolicyName policy) {
    Shelf shelf = filled(policy.name(), 3);
    shelf.ledger.setPinned(9, "v", true);
    assertThat(shelf.offer(9, "v", new Costs(20, 2, 0, 0.01, 0))).isEqualTo(Holding.FULL);
    for (int other = 10; other < 30; other++) {
      shelf.ask(other, "v", TEN);
    }
    shelf.ledger.resize(20);
    assertThat(shelf.ledger.holding(9, "v")).isEqualTo(Holding.FULL);
    shelf.ledger.resize(19);
    assertThat(shelf.ledger.usedBytes()).isLessThanOrEqualTo(19);
  }

  @ParameterizedTest
  @EnumSource
  void aChangeOfPolicyKeepsContentAndRecency(PolicyName policy) {
    Shelf shelf = filled("lru", 3);
    shelf.ask(0, "v", TEN);
    shelf.ledger.switchTo(PolicyChoice.named(policy.name()));
    assertThat(shelf.ledger.usedBytes()).isEqualTo(30);
    shelf.ledger.resize(10);
    assertThat(shelf.evictions).containsExactly("1 v ABSENT", "2 v ABSENT");
  }

  @Test
  void aPolicyWithoutHistoryForgetsWhatItEvicts() {
    Shelf shelf = filled("acc", 3);
    for (int resource = 3; resource < 100; resource++) {
      shelf.ask(resource, "v", TEN);
    }
    assertThat(shelf.ledger.knownEntries()).isEqualTo(3);
  }

  @Test
  void madeUpVersionKeysLeaveNoAccountsBehind() {
    Shelf shelf = filled("lru", 3);

    for (int key = 0; key < 3000; key++) {
      shelf.ask(0, "made-up-" + key, TEN);
    }

    assertThat(shelf.ledger.totals().versions()).hasSizeLessThan(1100);
    assertThat(shelf.ledger.holding(0, "made-up-2999")).isEqualTo(Holding.FULL);
  }

  private static Shelf filled(String policy, int entries) {
    Shelf shelf = new Shelf(policy, 10L * entries);
    for (int resource = 0; resource < entries; resource++) {
      shelf.ask(resource, "v", TEN);
    }
    return shelf;
  }
}
