package io.whittle.placement.agent;

import io.whittle.placement.demand.Demand;
import io.whittle.placement.demand.Forecast;
import io.whittle.placement.planning.NodeReport;
import io.whittle.placement.planning.Plan;
import java.util.List;

/**
 * The cache that an {@link Agent} plans for. It is called on the agent's thread.
 *
 * @param <T> what the node needs to know of a resource in order to act on it
 */
public interface Node<T> {
  /** Counts the requests that have come since the last call. */
  void drainInto(Demand<T> demand);

  /** Adds sizes and costs to the forecasts, leaving out what cannot be planned. */
  NodeReport report(List<Forecast<T>> forecasts);

  /** Replaces the plan. A resource that {@code demand} does not know cannot be acted on. */
  void follow(Plan plan, Demand<T> demand);
}
