package io.whittle.cache.policy;

import io.whittle.config.CacheSettings;
import java.util.function.ToDoubleFunction;

/**
 * The family in which an entry's priority is its value plus L, the priority of the last victim. L
 * rises as the cache turns over, so what was valuable long ago is overtaken in the end.
 */
final class GreedyDual extends PriorityPolicy {
  private final ToDoubleFunction<Entry> value;
  private final boolean aging;
  private double age;

  private GreedyDual(ToDoubleFunction<Entry> value, boolean aging) {
    this.value = value;
    this.aging = aging;
  }

  /** Least frequently used, with dynamic aging. */
  static GreedyDual lfuda() {
    return new GreedyDual(entry -> entry.references, true);
  }

  /** Greedy dual size frequency, where the cost is that of a miss. */
  static GreedyDual gdsf() {
    return new GreedyDual(
        entry -> entry.references / entry.size() * (entry.fetchMillis + entry.transcodeMillis),
        true);
  }

  static GreedyDual acc(CacheSettings.Acc settings) {
    return new GreedyDual(new AdaptationCost(settings)::valueOf, settings.aging());
  }

  @Override
  public void used(Entry entry) {
    setPriority(entry, value.applyAsDouble(entry) + age);
  }

  @Override
  public Holding evict(Entry victim) {
    if (aging) {
      // An entry that was protected for a while may come back with a priority below L.
      age = Math.max(age, victim.priority);
    }
    return Holding.ABSENT;
  }
}
