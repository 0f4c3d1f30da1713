package io.whittle.cache.policy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds the byte budget and knows what is stored, and asks a policy what to admit and what to
 * evict. Only one thread may use it.
 *
 * <p>An entry is a version key of a resource. A resource must keep its number after it has been
 * evicted, or the policies that remember absent versions will not know it again.
 *
 * <p>Every change of an entry is a {@link #takeOut} followed by a {@link #putIn}. Between
 * operations each stored entry is either ranked by the policy or protected, and each absent entry
 * is either in the history or protected. So no eviction has to skip anything.
 */
public final class Ledger {
  private static final int LEAST_HISTORY = 200_000;

  private final Surroundings surroundings;
  private final Entries known = new Entries();
  private final Set<Entry> storedPins = new LinkedHashSet<>();
  private PolicyChoice choice;
  private Policy policy;
  private long budgetBytes;
  private long usedBytes;
  private long protectedBytes;
  private long storedEntries;
  private long uses;
  private long demotions;
  private long promotions;

  public Ledger(PolicyChoice choice, long budgetBytes, Surroundings surroundings) {
    this.surroundings = surroundings;
    this.budgetBytes = budgetBytes;
    this.choice = choice;
    this.policy = create(choice);
  }

  /** Counts a client's request for a version, hit or not, and says how that version is held. */
  public Holding request(long resource, String version) {
    Entry entry =
        policy.keepsHistory() ? known.findOrAdd(resource, version) : known.find(resource, version);
    if (entry == null) {
      return Holding.ABSENT;
    }
    countReference(entry);
    policy.requested(entry);
    if (entry.isStored()) {
      markUsed(entry);
    } else {
      rememberIfAbsent(entry);
    }
    return entry.holding;
  }

  /** Counts the reading of a stored version in order to make another from it. */
  public void useAsSource(long resource, String version) {
    Entry entry = known.find(resource, version);
    if (entry != null && entry.isStored()) {
      countReference(entry);
      markUsed(entry);
    }
  }

  /**
   * Offers a version that was just fetched or made, evicts others for it if need be, and says how
   * to hold it. The offered version itself is never reported as evicted.
   */
  public Holding offer(long resource, String version, Costs costs) {
    Entry entry = known.findOrAdd(resource, version);
    Holding before = entry.holding;
    entry.version.measure(costs);
    takeOut(entry);
    entry.setCosts(costs);
    entry.references = Math.max(1, entry.references);
    boolean settled = entry.pinned || before == Holding.FULL;
    Holding wanted = settled ? Holding.FULL : policy.admit(entry, budgetBytes - usedBytes);
    store(entry, wanted, before == Holding.METADATA ? before : Holding.ABSENT);
    if (before == Holding.METADATA && entry.holding == Holding.FULL) {
      promotions++;
    }
    return entry.holding;
  }

  /**
   * Enters what is already on disk, without admission, and says how to hold it: not at all, if the
   * budget has no room. Restore the oldest first.
   */
  public Holding restore(long resource, String version, Costs costs, Holding holding) {
    Entry entry = known.findOrAdd(resource, version);
    entry.version.measure(costs);
    takeOut(entry);
    entry.setCosts(costs);
    entry.references = 1;
    policy.requested(entry);
    store(entry, holding, Holding.ABSENT);
    return entry.holding;
  }

  /** Takes note that a version is gone, metadata and all. This is not reported as an eviction. */
  public void remove(long resource, String version) {
    Entry entry = known.find(resource, version);
    if (entry != null && entry.isStored()) {
      change(entry, Holding.ABSENT);
    }
  }

  /** Takes note that all versions of a resource are gone. */
  public void remove(long resource) {
    for (Entry entry : known.family(resource)) {
      remove(resource, entry.version.key);
    }
  }

  /**
   * Pins or unpins a version, stored or not. A pinned version is admitted in full if it fits beside
   * the other protected ones, and is evicted only if the budget shrinks below them.
   */
  public void setPinned(long resource, String version, boolean pinned) {
    Entry entry = known.findOrAdd(resource, version);
    takeOut(entry);
    entry.pinned = pinned;
    putIn(entry);
  }

  /** Keeps a version from eviction until a matching {@link #endRead}, whatever the budget. */
  public void beginRead(long resource, String version) {
    Entry entry = known.findOrAdd(resource, version);
    takeOut(entry);
    entry.readers++;
    putIn(entry);
  }

  public void endRead(long resource, String version) {
    Entry entry = known.find(resource, version);
    if (entry == null || entry.readers == 0) {
      throw new IllegalStateException(version + " of " + resource + " is not being read");
    }
    takeOut(entry);
    entry.readers--;
    putIn(entry);
    evictDownTo(budgetBytes, null);
  }

  /** Changes the budget, and evicts what no longer fits. */
  public void resize(long newBudgetBytes) {
    budgetBytes = newBudgetBytes;
    evictDownTo(budgetBytes, null);
  }

  /** Changes the policy or its settings. All content stays, with its recency and hit counts. */
  public void switchTo(PolicyChoice newChoice) {
    if (newChoice.equals(choice)) {
      return;
    }
    List<Entry> entries = known.table().all();
    entries.sort(Comparator.comparingLong(entry -> entry.lastUse));
    for (Entry entry : entries) {
      takeOut(entry);
      entry.logRate = Double.NEGATIVE_INFINITY;
    }
    choice = newChoice;
    policy = create(newChoice);
    for (Entry entry : entries) {
      if (entry.isStored()) {
        policy.requested(entry);
        policy.used(entry);
        policy.familyChanged(entry.resource);
      }
      putIn(entry);
    }
  }

  public Holding holding(long resource, String version) {
    Entry entry = known.find(resource, version);
    return entry == null ? Holding.ABSENT : entry.holding;
  }

  /** The keys of the versions of a resource that are held in full and may be sources. */
  public List<String> sources(long resource) {
    List<String> keys = new ArrayList<>();
    for (Entry entry : known.family(resource)) {
      if (entry.isSource()) {
        keys.add(entry.version.key);
      }
    }
    return keys;
  }

  /** The size of the entries that are pinned or being read. */
  public long protectedBytes() {
    return protectedBytes;
  }

  public long usedBytes() {
    return usedBytes;
  }

  public Totals totals() {
    return new Totals(budgetBytes, usedBytes, demotions, promotions, known.totals());
  }

  /** The figure by which a stored version is ranked. */
  double priority(long resource, String version) {
    return policy.priority(requireNonNull(known.find(resource, version)));
  }

  /** How many entries are in memory, stored or remembered. */
  int knownEntries() {
    return known.table().size();
  }

  private Policy create(PolicyChoice chosen) {
    return switch (chosen.name()) {
      case LRU -> new Lru();
      case LFUDA -> GreedyDual.lfuda();
      case GDSF -> GreedyDual.gdsf();
      case ACC -> GreedyDual.acc(chosen.acc());
      case BENEFIT -> new Benefit(known.table(), surroundings, () -> storedEntries);
      case AMTRAC -> new Amtrac(known.table(), surroundings, () -> budgetBytes);
    };
  }

  /** Puts back an entry that was taken out: as wanted if that can fit, or else as the fallback. */
  private void store(Entry entry, Holding wanted, Holding fallback) {
    Holding holding = fits(entry, wanted) ? wanted : fallback;
    entry.holding = fits(entry, holding) ? holding : Holding.ABSENT;
    if (!policy.newcomersCompete()) {
      evictDownTo(budgetBytes - entry.bytes(), entry);
    }
    if (entry.isStored()) {
      markUsed(entry);
    }
    policy.familyChanged(entry.resource);
    if (policy.newcomersCompete() && wouldGoFirst(entry)) {
      entry.holding = Holding.ABSENT;
      policy.familyChanged(entry.resource);
    }
    putIn(entry);
    evictDownTo(budgetBytes, entry);
  }

  /** Most newcomers lose at once. Seeing that here spares them a trip up the ranking and back. */
  private boolean wouldGoFirst(Entry entry) {
    if (entry.isProtected() || entry.bytes() <= budgetBytes - usedBytes) {
      return false;
    }
    Entry lowest = policy.lowest();
    return lowest != null && policy.priority(entry) < policy.priority(lowest);
  }

  private boolean fits(Entry entry, Holding holding) {
    boolean nothingToHold = holding == Holding.METADATA && entry.metadataBytes == 0;
    return !nothingToHold && entry.bytesAs(holding) <= budgetBytes - protectedBytes;
  }

  private void evictDownTo(long bytes, @Nullable Entry newcomer) {
    while (usedBytes > bytes) {
      Entry victim = nextVictim();
      if (victim == null) {
        return;
      }
      Holding remains = policy.evict(victim);
      change(victim, remains);
      if (victim != newcomer) {
        demotions += remains == Holding.METADATA ? 1 : 0;
        surroundings.evicted(victim.resource, victim.version.key, remains);
      }
    }
  }

  private @Nullable Entry nextVictim() {
    Entry lowest = policy.lowest();
    return lowest != null || storedPins.isEmpty() ? lowest : storedPins.iterator().next();
  }

  private void change(Entry entry, Holding holding) {
    takeOut(entry);
    entry.holding = holding;
    if (!entry.isStored()) {
      entry.references = 0;
    }
    policy.familyChanged(entry.resource);
    putIn(entry);
  }

  private void takeOut(Entry entry) {
    if (!entry.isStored()) {
      known.recall(entry);
      return;
    }
    count(entry, -1);
    if (!entry.isProtected()) {
      policy.remove(entry);
    } else if (entry.readers == 0) {
      storedPins.remove(entry);
    }
  }

  private void putIn(Entry entry) {
    if (!entry.isStored()) {
      rememberIfAbsent(entry);
      return;
    }
    count(entry, 1);
    if (!entry.isProtected()) {
      policy.add(entry);
    } else if (entry.readers == 0) {
      storedPins.add(entry);
    }
  }

  private void count(Entry entry, int sign) {
    entry.version.count(entry, sign);
    storedEntries += sign;
    usedBytes += sign * entry.bytes();
    protectedBytes += entry.isProtected() ? sign * entry.bytes() : 0;
  }

  private void rememberIfAbsent(Entry entry) {
    if (entry.isProtected()) {
      return;
    }
    if (policy.keepsHistory()) {
      known.remember(entry, Math.max(LEAST_HISTORY, storedEntries / 2));
    } else {
      known.forget(entry);
    }
  }

  private static void countReference(Entry entry) {
    if (entry.references < Integer.MAX_VALUE) {
      entry.references++;
    }
  }

  private void markUsed(Entry entry) {
    entry.lastUse = ++uses;
    policy.used(entry);
  }
}
