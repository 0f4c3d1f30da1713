package io.whittle.cache.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Stands in for the store: holds what its ledger tells it to, and notes every eviction. */
final class Shelf implements Surroundings {
  static final String ORIGINAL = "original";

  record Item(long resource, String version) {}

  final Ledger ledger;
  final List<String> evictions = new ArrayList<>();
  final Map<Item, Holding> held = new HashMap<>();
  final Map<Item, Costs> costs = new HashMap<>();
  double cpuUse;
  long bytesBeingRead;

  Shelf(String policy, long budget) {
    this(PolicyChoice.named(policy), budget);
  }

  Shelf(PolicyChoice policy, long budget) {
    ledger = new Ledger(policy, budget, this);
  }

  /** A client's request, with the offer that follows unless it hits. */
  Holding ask(long resource, String version, Costs versionCosts) {
    if (ledger.request(resource, version) == Holding.FULL) {
      return Holding.FULL;
    }
    return offer(resource, version, versionCosts);
  }

  Holding offer(long resource, String version, Costs versionCosts) {
    Holding holding = ledger.offer(resource, version, versionCosts);
    hold(new Item(resource, version), versionCosts, holding);
    return holding;
  }

  void hold(Item key, Costs versionCosts, Holding holding) {
    costs.put(key, versionCosts);
    held.put(key, holding);
  }

  long bytes(Item key) {
    return switch (held.getOrDefault(key, Holding.ABSENT)) {
      case ABSENT -> 0;
      case METADATA -> costs.get(key).metadataBytes();
      case FULL -> costs.get(key).fullBytes();
    };
  }

  @Override
  public void evicted(long resource, String version, Holding now) {
    Holding before = held.put(new Item(resource, version), now);
    assertThat(now).as("an eviction leaves less than there was").isLessThan(before);
    evictions.add(resource + " " + version + " " + now);
  }

  /** "large" can make "small", in half the time that was measured. */
  @Override
  public double transcodeMillis(long resource, String source, String target, double measured) {
    boolean edge = source.equals("large") && target.equals("small");
    return edge ? measured / 2 : Double.POSITIVE_INFINITY;
  }

  @Override
  public double cpuUse() {
    return cpuUse;
  }

  @Override
  public long bytesBeingRead() {
    return bytesBeingRead;
  }
}
