package io.whittle.cache.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * A version is worth what would be lost without it, given its siblings: for each version that it
 * serves best, the rate of requests times the extra cost of the next best way, all per byte.
 *
 * <p>Rates decay without being touched. Each request counts for a little more than the one before,
 * which ranks entries exactly as if all older requests had shrunk. The weights grow without bound,
 * so they, the rates and the priorities are all held as logarithms. The half-life is a number of
 * requests in proportion to the number of stored entries: it needs no tuning to the traffic.
 */
final class Benefit extends PriorityPolicy {
  private static final double HALF_LIFE_PER_ENTRY = 16;
  private static final int FEWEST_ENTRIES = 64;
  private static final double ROUNDING = 1e-10;

  private final EntryTable table;
  private final Surroundings surroundings;
  private final LongSupplier storedEntries;
  private final List<Entry> family = new ArrayList<>();
  private double[] losses = new double[8];
  private double logWeight;

  Benefit(EntryTable table, Surroundings surroundings, LongSupplier storedEntries) {
    this.table = table;
    this.surroundings = surroundings;
    this.storedEntries = storedEntries;
  }

  @Override
  public void requested(Entry entry) {
    long entries = Math.max(FEWEST_ENTRIES, storedEntries.getAsLong());
    logWeight += Math.log(2) / (HALF_LIFE_PER_ENTRY * (double) entries);
    entry.logRate = logWeight + Math.log(1 + rate(entry));
    familyChanged(entry.resource);
  }

  @Override
  public void familyChanged(long resource) {
    int versions = table.family(resource, family).size();
    if (!anyStored()) {
      return;
    }
    if (losses.length < versions) {
      losses = new double[versions];
    }
    Arrays.fill(losses, 0, versions, 0);
    for (int i = 0; i < versions; i++) {
      creditBestSource(family.get(i));
    }
    for (int i = 0; i < versions; i++) {
      Entry entry = family.get(i);
      if (entry.isStored()) {
        revalue(entry, logWeight + Math.log(losses[i] / entry.size()));
      }
    }
  }

  /** Most siblings' worth is as it was, and a rounding error must not send them to the ranking. */
  private void revalue(Entry entry, double priority) {
    if (Math.abs(priority - entry.priority) > ROUNDING) {
      setPriority(entry, priority);
    }
  }

  private boolean anyStored() {
    for (Entry entry : family) {
      if (entry.isStored()) {
        return true;
      }
    }
    return false;
  }

  /** Only the cheapest source of a version would be missed, and only by its lead over the next. */
  private void creditBestSource(Entry wanted) {
    int best = -1;
    double bestMillis = fetchMillis(wanted) + wanted.transcodeMillis;
    double nextMillis = bestMillis;
    for (int i = 0; i < family.size(); i++) {
      Entry source = family.get(i);
      boolean exact = source == wanted && source.holding == Holding.FULL;
      double millis = exact ? 0 : wanted.millisFrom(source, surroundings);
      if (millis < bestMillis) {
        nextMillis = bestMillis;
        bestMillis = millis;
        best = i;
      } else {
        nextMillis = Math.min(nextMillis, millis);
      }
    }
    if (best >= 0) {
      losses[best] += rate(wanted) * (nextMillis - bestMillis);
    }
  }

  /** A version that was asked for but never made shares the fetch of its siblings. */
  private double fetchMillis(Entry wanted) {
    double millis = wanted.fetchMillis;
    for (int i = 0; !wanted.measured && i < family.size(); i++) {
      millis = Math.max(millis, family.get(i).fetchMillis);
    }
    return millis;
  }

  /** In units in which the latest request counts as one. */
  private double rate(Entry entry) {
    return Math.exp(entry.logRate - logWeight);
  }

  @Override
  public boolean keepsHistory() {
    return true;
  }

  @Override
  public boolean newcomersCompete() {
    return true;
  }
}
