package io.whittle.cache.policy;

import org.jspecify.annotations.Nullable;

/** A policy with one ordering, by the priority that it writes into each entry. */
abstract class PriorityPolicy implements Policy {
  private final Ranking ranking = new Ranking(Ranking.Slot.FIRST, entry -> entry.priority);

  @Override
  public final void add(Entry entry) {
    ranking.add(entry);
  }

  @Override
  public final void remove(Entry entry) {
    ranking.remove(entry);
  }

  @Override
  public final @Nullable Entry lowest() {
    return ranking.lowest();
  }

  @Override
  public final double priority(Entry entry) {
    return entry.priority;
  }

  final void setPriority(Entry entry, double priority) {
    boolean lowered = priority < entry.priority;
    entry.priority = priority;
    if (lowered) {
      ranking.lowered(entry);
    }
  }
}
