package io.whittle.cache.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Adaptive meta-caching. A version is stored first as metadata, is promoted when it has earned the
 * space, and is demoted before it is dropped. Its utility has two branches, chosen by whether CPU
 * or storage is under more pressure, and each branch has a ranking of its own.
 */
final class Amtrac implements Policy {
  /**
   * Real metadata is a thousandth of a version's size. Ranked by that, metadata that was asked for
   * once would push out versions that are asked for hundreds of times.
   */
  static final double LEAST_ALPHA = 0.1;

  /** From here up, metadata saves too little to be worth a stage of its own. */
  static final double USELESS_BETA = 0.9;

  private static final double LEAST_BETA = 0.01;

  private final EntryTable table;
  private final Surroundings surroundings;
  private final LongSupplier budgetBytes;
  private final List<Entry> family = new ArrayList<>();
  private final Ranking whenCpuBound =
      new Ranking(Ranking.Slot.FIRST, entry -> utility(entry, entry.holding, true));
  private final Ranking whenStorageBound =
      new Ranking(Ranking.Slot.SECOND, entry -> utility(entry, entry.holding, false));

  Amtrac(EntryTable table, Surroundings surroundings, LongSupplier budgetBytes) {
    this.table = table;
    this.surroundings = surroundings;
    this.budgetBytes = budgetBytes;
  }

  @Override
  public void add(Entry entry) {
    whenCpuBound.add(entry);
    whenStorageBound.add(entry);
  }

  @Override
  public void remove(Entry entry) {
    whenCpuBound.remove(entry);
    whenStorageBound.remove(entry);
  }

  @Override
  public @Nullable Entry lowest() {
    return ranking(isCpuBound()).lowest();
  }

  @Override
  public double priority(Entry entry) {
    return utility(entry, entry.holding, isCpuBound());
  }

  @Override
  public Holding admit(Entry entry, long freeBytes) {
    entry.sourceStored = hasSource(entry, table.family(entry.resource, family));
    if (entry.holding == Holding.METADATA) {
      return earns(entry, Holding.FULL, freeBytes) ? Holding.FULL : Holding.METADATA;
    }
    Holding firstStage = beta(entry) < USELESS_BETA ? Holding.METADATA : Holding.FULL;
    boolean firstRequest = entry.lastUse == 0;
    return firstRequest || earns(entry, firstStage, freeBytes) ? firstStage : Holding.ABSENT;
  }

  @Override
  public Holding evict(Entry victim) {
    boolean demotes = victim.holding == Holding.FULL && hasMetadata(victim);
    return demotes ? Holding.METADATA : Holding.ABSENT;
  }

  @Override
  public void familyChanged(long resource) {
    for (Entry entry : table.family(resource, family)) {
      boolean sourceStored = entry.isStored() && hasSource(entry, family);
      if (sourceStored != entry.sourceStored) {
        entry.sourceStored = sourceStored;
        whenCpuBound.lowered(entry);
        whenStorageBound.lowered(entry);
      }
    }
  }

  @Override
  public boolean keepsHistory() {
    return true;
  }

  private boolean earns(Entry entry, Holding wanted, long freeBytes) {
    if (entry.bytesAs(wanted) <= freeBytes) {
      return true;
    }
    boolean cpuBound = isCpuBound();
    Entry lowest = ranking(cpuBound).lowest();
    return lowest != null
        && utility(entry, wanted, cpuBound) > utility(lowest, lowest.holding, cpuBound);
  }

  private boolean hasSource(Entry entry, List<Entry> siblings) {
    for (Entry sibling : siblings) {
      if (sibling != entry && Double.isFinite(entry.millisFrom(sibling, surroundings))) {
        return true;
      }
    }
    return false;
  }

  /** Pc >= Ps. */
  private boolean isCpuBound() {
    return surroundings.cpuUse() * (double) budgetBytes.getAsLong()
        >= (double) surroundings.bytesBeingRead();
  }

  private Ranking ranking(boolean cpuBound) {
    return cpuBound ? whenCpuBound : whenStorageBound;
  }

  private static double utility(Entry entry, Holding held, boolean cpuBound) {
    double alpha = alpha(entry);
    double beta = beta(entry);
    double space = held == Holding.METADATA ? alpha * entry.size() : entry.size();
    return entry.references / space * (cpuBound ? alpha : beta) / (alpha + beta);
  }

  private static double alpha(Entry entry) {
    return hasMetadata(entry)
        ? Math.max(LEAST_ALPHA, (double) entry.metadataBytes / entry.size())
        : 1;
  }

  /** Metadata still needs a source, so the fetch counts on both sides unless one is stored. */
  private static double beta(Entry entry) {
    double source = entry.sourceStored ? 0 : entry.fetchMillis;
    if (!hasMetadata(entry) || entry.encodeMillis >= entry.transcodeMillis) {
      return 1;
    }
    return Math.max(LEAST_BETA, (source + entry.encodeMillis) / (source + entry.transcodeMillis));
  }

  private static boolean hasMetadata(Entry entry) {
    return entry.metadataBytes > 0 && entry.metadataBytes < entry.fullBytes;
  }
}
