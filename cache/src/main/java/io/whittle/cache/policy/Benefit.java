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
  private double logWeight;

  // Scratch space for one family: all its versions, those held in full, and the loss without each.
  private final List<Entry> family = new ArrayList<>();
  private final List<Entry> held = new ArrayList<>();
  private double[] losses = new double[8];

  Benefit(EntryTable table, Surroundings surroundings, LongSupplier storedEntries) {
    this.table = table;
    this.surroundings = surroundings;
    this.storedEntries = storedEntries;
  }

  /** One more request adds to the worth of the version that would serve it, and to no other. */
  @Override
  public void requested(Entry entry) {
    long entries = Math.max(FEWEST_ENTRIES, storedEntries.getAsLong());
    logWeight += Math.log(2) / (HALF_LIFE_PER_ENTRY * (double) entries);
    entry.logRate = toLog(fromLog(entry.logRate) + 1);
    gather(entry.resource);
    int best = creditBestSource(entry, 1);
    if (best >= 0) {
      Entry source = held.get(best);
      setPriority(source, toLog(fromLog(source.priority) + losses[best] / source.size()));
    }
  }

  @Override
  public void familyChanged(long resource) {
    gather(resource);
    for (Entry entry : family) {
      if (entry.holding == Holding.METADATA) {
        revalue(entry, Double.NEGATIVE_INFINITY);
      }
      if (!held.isEmpty() && entry.logRate > Double.NEGATIVE_INFINITY) {
        creditBestSource(entry, fromLog(entry.logRate));
      }
    }
    for (int i = 0; i < held.size(); i++) {
      revalue(held.get(i), toLog(losses[i] / held.get(i).size()));
    }
  }

  @Override
  public boolean keepsHistory() {
    return true;
  }

  @Override
  public boolean newcomersCompete() {
    return true;
  }

  private void gather(long resource) {
    held.clear();
    for (Entry entry : table.family(resource, family)) {
      if (entry.holding == Holding.FULL) {
        held.add(entry);
      }
    }
    if (losses.length < held.size()) {
      losses = new double[held.size()];
    }
    Arrays.fill(losses, 0, held.size(), 0);
  }

  /**
   * Only the cheapest source of a version would be missed, and only by its lead over the next.
   * Returns its place among those held, or -1 if the origin is the cheapest.
   */
  private int creditBestSource(Entry wanted, double rate) {
    int best = -1;
    double bestMillis = fetchMillis(wanted) + wanted.transcodeMillis;
    double nextMillis = bestMillis;
    for (int i = 0; i < held.size(); i++) {
      Entry source = held.get(i);
      double millis = source == wanted ? 0 : wanted.millisFrom(source, surroundings);
      if (millis < bestMillis) {
        nextMillis = bestMillis;
        bestMillis = millis;
        best = i;
      } else if (millis < nextMillis) {
        nextMillis = millis;
      }
    }
    if (best >= 0) {
      losses[best] += rate * (nextMillis - bestMillis);
    }
    return best;
  }

  /** A version that was asked for but never made shares the fetch of its siblings. */
  private double fetchMillis(Entry wanted) {
    return wanted.measured || held.isEmpty() ? wanted.fetchMillis : held.get(0).fetchMillis;
  }

  /** Most siblings' worth is as it was, and a rounding error must not send them to the ranking. */
  private void revalue(Entry entry, double priority) {
    if (Math.abs(priority - entry.priority) > ROUNDING) {
      setPriority(entry, priority);
    }
  }

  /** From units in which the latest request counts as one. */
  private double toLog(double value) {
    return logWeight + Math.log(value);
  }

  private double fromLog(double logarithm) {
    return Math.exp(logarithm - logWeight);
  }
}
