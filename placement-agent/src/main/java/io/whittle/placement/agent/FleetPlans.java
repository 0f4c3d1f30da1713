package io.whittle.placement.agent;

import io.whittle.placement.planning.NodeReport;
import io.whittle.placement.planning.Plan;
import io.whittle.placement.redis.PlanBoard;
import io.whittle.placement.redis.RedisDown;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets a node's plan from the fleet. When Redis or the planner is away, the last plan stands for a
 * few rounds, and after that the node plans for itself.
 */
public final class FleetPlans implements PlanSource {
  /** Keeps a report to a few megabytes. What is left out is the least requested. */
  private static final int MOST_REPORTED = 10_000;

  private static final Logger LOG = LoggerFactory.getLogger(FleetPlans.class);

  private final PlanBoard board;
  private final @Nullable FleetPlanner planner;
  private final Duration life;
  private final InstantSource clock;
  private @Nullable Plan last;
  private Instant lastHeard = Instant.MIN;

  /** {@code planner} is null on a node that never plans for the others. */
  public FleetPlans(
      PlanBoard board, @Nullable FleetPlanner planner, Duration interval, InstantSource clock) {
    this.board = board;
    this.planner = planner;
    this.life = interval.multipliedBy(FleetPlanner.LIFE_IN_INTERVALS);
    this.clock = clock;
  }

  @Override
  public Plan planFor(NodeReport report) {
    try {
      board.report(report.hottest(MOST_REPORTED), life);
      if (planner != null) {
        planner.round();
      }
      board.planFor(report.node()).ifPresent(this::remember);
    } catch (RedisDown down) {
      LOG.debug("No plan from the fleet in this round", down);
    }
    boolean current = lastHeard.plus(life).isAfter(clock.instant());
    return last != null && current ? last : PlanSource.alone(clock).planFor(report);
  }

  private void remember(Plan plan) {
    last = plan;
    lastHeard = clock.instant();
  }
}
