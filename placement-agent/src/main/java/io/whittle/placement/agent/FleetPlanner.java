package io.whittle.placement.agent;

import io.whittle.placement.planning.Plan;
import io.whittle.placement.planning.Planner;
import io.whittle.placement.redis.PlanBoard;
import io.whittle.placement.redis.RedisDown;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Plans for the whole fleet, in each round in which it holds the lease. */
public final class FleetPlanner implements AutoCloseable {
  /** Reports, plans and the lease last this many intervals, so one late round loses nothing. */
  static final int LIFE_IN_INTERVALS = 3;

  private static final Logger LOG = LoggerFactory.getLogger(FleetPlanner.class);

  private final PlanBoard board;
  private final String name;
  private final String holder;
  private final Duration life;
  private final InstantSource clock;
  private volatile boolean leading;

  public FleetPlanner(PlanBoard board, String name, Duration interval, InstantSource clock) {
    this.board = board;
    this.name = name;
    this.holder = name + " " + UUID.randomUUID();
    this.life = interval.multipliedBy(LIFE_IN_INTERVALS);
    this.clock = clock;
  }

  /** Takes or renews the lease, and then publishes a plan for every node that reports. */
  public void round() throws RedisDown {
    boolean leads = false;
    try {
      leads = board.takeLease(holder, life) && publishPlans();
    } finally {
      if (leads != leading) {
        LOG.info("{} {} for the fleet", name, leads ? "now plans" : "no longer plans");
      }
      leading = leads;
    }
  }

  public boolean isLeading() {
    return leading;
  }

  /** Gives up the lease, so that the next planner need not wait for it to run out. */
  @Override
  public void close() {
    try {
      if (leading) {
        board.releaseLease(holder);
      }
    } catch (RedisDown down) {
      LOG.debug("The lease is left to expire", down);
    }
  }

  private boolean publishPlans() throws RedisDown {
    Map<String, Plan> plans = Planner.plan(board.reports(), name, clock.instant());
    // A plan outlives the lease, so that nodes still have it while the next planner takes over.
    Duration planLife = life.multipliedBy(2);
    for (Map.Entry<String, Plan> plan : plans.entrySet()) {
      if (!board.publish(holder, plan.getKey(), plan.getValue(), planLife)) {
        return false;
      }
    }
    return true;
  }
}
