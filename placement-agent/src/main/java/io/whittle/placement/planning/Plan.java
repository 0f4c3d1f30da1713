package io.whittle.placement.planning;

import static java.util.Objects.requireNonNull;

import io.whittle.config.Version;
import java.util.List;

/**
 * What one node should hold.
 *
 * @param planner who made the plan
 * @param madeAtMillis when, in milliseconds since 1970
 * @param entries the most valuable first
 */
public record Plan(String planner, long madeAtMillis, List<Entry> entries) {
  public Plan {
    requireNonNull(planner, "planner");
    entries = List.copyOf(entries);
  }

  /**
   * The plan for one resource. A version in neither list is left to the eviction policy.
   *
   * @param hold the versions to have ready, and to keep from eviction
   * @param shed the versions not to keep, because copies here or on other tiers serve their demand
   * @param bytes the expected size of each version that is held
   * @param saving the milliseconds of waiting that the held versions save each second
   */
  public record Entry(
      long resource, List<Version> hold, List<Version> shed, List<Long> bytes, double saving) {
    public Entry {
      hold = List.copyOf(hold);
      shed = List.copyOf(shed);
      bytes = List.copyOf(bytes);
      if (bytes.size() != hold.size()) {
        throw new IllegalArgumentException("each held version needs a size");
      }
    }

    public long totalBytes() {
      return bytes.stream().mapToLong(Long::longValue).sum();
    }
  }
}
