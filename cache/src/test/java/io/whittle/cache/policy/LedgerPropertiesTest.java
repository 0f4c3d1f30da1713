package io.whittle.cache.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.policy.Shelf.Item;
import io.whittle.config.CacheSettings.PolicyName;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random sequences of every operation, checked after each step against what the shelf holds. */
class LedgerPropertiesTest {
  private static final List<String> VERSIONS = List.of(Shelf.ORIGINAL, "large", "small");
  private static final int RESOURCES = 12;

  private final List<Item> reads = new ArrayList<>();
  private final Set<Item> pins = new HashSet<>();
  private Shelf shelf;
  private Random random;
  private long budget;

  @Property(tries = 120, seed = "1")
  void theBudgetHoldsTheAccountsAddUpAndReadersAreSafe(
      @ForAll PolicyName policy, @ForAll long seed) {
    reads.clear();
    pins.clear();
    random = new Random(seed);
    budget = 200L + random.nextInt(1500);
    shelf = new Shelf(policy.name(), budget);
    for (int step = 0; step < 250; step++) {
      Item key = new Item(random.nextInt(RESOURCES), VERSIONS.get(random.nextInt(VERSIONS.size())));
      Map<Item, Holding> before = new HashMap<>(shelf.held);
      act(key);
      for (Item read : reads) {
        if (read.resource() != key.resource()) {
          assertThat(shelf.held.get(read)).isEqualTo(before.get(read));
        }
      }
      checkAccounts();
    }
    checkThatTheLowestGoesFirst();
  }

  private void act(Item key) {
    Ledger ledger = shelf.ledger;
    shelf.cpuUse = random.nextDouble();
    shelf.bytesBeingRead = random.nextInt(1500);
    switch (random.nextInt(20)) {
      case 0 -> purge(key.resource());
      case 1 -> resize();
      case 2 -> ledger.useAsSource(key.resource(), key.version());
      case 3 -> shelf.offer(key.resource(), key.version(), anyCosts());
      case 4 -> restore(key);
      case 5 -> ledger.setPinned(key.resource(), key.version(), pins.add(key) || !pins.remove(key));
      case 6 -> {
        ledger.beginRead(key.resource(), key.version());
        reads.add(key);
      }
      case 7, 8 -> endOneRead();
      case 9 -> maybeSwitch();
      default -> shelf.ask(key.resource(), key.version(), anyCosts());
    }
  }

  private void purge(long resource) {
    shelf.ledger.remove(resource);
    shelf.held.keySet().removeIf(key -> key.resource() == resource);
  }

  private void resize() {
    budget = random.nextInt(2000);
    shelf.ledger.resize(budget);
  }

  private void restore(Item key) {
    Costs costs = anyCosts();
    Holding holding = random.nextBoolean() ? Holding.FULL : Holding.METADATA;
    shelf.hold(key, costs, shelf.ledger.restore(key.resource(), key.version(), costs, holding));
  }

  private void endOneRead() {
    if (!reads.isEmpty()) {
      Item key = reads.remove(random.nextInt(reads.size()));
      shelf.ledger.endRead(key.resource(), key.version());
    }
  }

  private void maybeSwitch() {
    if (random.nextInt(10) == 0) {
      int evictions = shelf.evictions.size();
      PolicyName next = PolicyName.values()[random.nextInt(PolicyName.values().length)];
      shelf.ledger.switchTo(PolicyChoice.named(next.name()));
      assertThat(shelf.evictions).hasSize(evictions);
    }
  }

  private Costs anyCosts() {
    int size = random.nextInt(8) == 0 ? 0 : random.nextInt(250);
    int millis = random.nextInt(3) * 50;
    return new Costs(
        size,
        random.nextInt(3) * 10L,
        random.nextInt(3) * 40.0,
        millis,
        random.nextInt(millis + 9));
  }

  private void checkAccounts() {
    long used = shelf.held.keySet().stream().mapToLong(shelf::bytes).sum();
    long beingRead = reads.stream().distinct().mapToLong(shelf::bytes).sum();
    List<VersionTotals> totals = shelf.ledger.totals().versions();
    assertThat(shelf.ledger.usedBytes())
        .isEqualTo(used)
        .isEqualTo(totals.stream().mapToLong(one -> one.fullBytes() + one.metadataBytes()).sum())
        .as("only readers can hold a shrunken cache over its budget")
        .isLessThanOrEqualTo(Math.max(budget, beingRead));
    assertThat(totals.stream().mapToLong(VersionTotals::fullEntries).sum())
        .isEqualTo(Collections.frequency(shelf.held.values(), Holding.FULL));
    assertThat(shelf.held.keySet())
        .allMatch(
            key -> shelf.ledger.holding(key.resource(), key.version()) == shelf.held.get(key));
  }

  /** The lazily corrected rankings must agree with a scan. */
  private void checkThatTheLowestGoesFirst() {
    Map<String, Double> priorities = new HashMap<>();
    shelf.held.forEach(
        (key, holding) -> {
          if (holding != Holding.ABSENT && !reads.contains(key) && !pins.contains(key)) {
            priorities.put(
                key.resource() + " " + key.version(),
                shelf.ledger.priority(key.resource(), key.version()));
          }
        });
    // The budget is a term of Ps, so keep to the branch by which the priorities were read.
    boolean cpuBound = shelf.cpuUse * (double) budget >= (double) shelf.bytesBeingRead;
    shelf.bytesBeingRead = cpuBound ? 0 : Long.MAX_VALUE;
    shelf.evictions.clear();
    shelf.ledger.resize(0);
    if (!priorities.isEmpty() && !shelf.evictions.isEmpty()) {
      String first = shelf.evictions.get(0);
      assertThat(priorities.get(first.substring(0, first.lastIndexOf(' '))))
          .isEqualTo(Collections.min(priorities.values()));
    }
  }
}
