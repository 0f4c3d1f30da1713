package io.whittle.placement.planning;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;

/**
 * What a node tells the planner.
 *
 * @param budgetBytes the part of its cache that the plan may fill
 */
public record NodeReport(
    String node, Uplink uplink, long budgetBytes, List<ResourceDemand> resources) {
  public NodeReport {
    requireNonNull(node, "node");
    requireNonNull(uplink, "uplink");
    resources = List.copyOf(resources);
  }

  /** This report with only its most requested resources. */
  public NodeReport hottest(int count) {
    Comparator<ResourceDemand> byRate = Comparator.comparingDouble(ResourceDemand::totalRate);
    return new NodeReport(
        node,
        uplink,
        budgetBytes,
        resources.stream().sorted(byRate.reversed()).limit(count).toList());
  }
}
