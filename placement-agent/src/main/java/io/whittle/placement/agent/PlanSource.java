package io.whittle.placement.agent;

import static java.util.Objects.requireNonNull;

import io.whittle.placement.planning.NodeReport;
import io.whittle.placement.planning.Plan;
import io.whittle.placement.planning.Planner;
import java.time.InstantSource;
import java.util.List;

/** Turns a node's report into that node's plan. */
public interface PlanSource {
  /** Never fails, but may block. */
  Plan planFor(NodeReport report);

  /** Plans for the one node, as if it had no others around it. */
  static PlanSource alone(InstantSource clock) {
    return report ->
        requireNonNull(
            Planner.plan(List.of(report), report.node(), clock.instant()).get(report.node()));
  }
}
