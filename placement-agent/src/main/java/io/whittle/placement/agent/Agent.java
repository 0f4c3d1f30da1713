package io.whittle.placement.agent;

import io.whittle.config.PlacementSettings;
import io.whittle.placement.demand.Demand;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;

/** The loop of one node: it counts demand all the time, and plans once in each interval. */
public final class Agent<T> {
  private static final int MOST_RESOURCES = 100_000;

  private final Node<T> node;
  private final PlanSource source;
  private final Demand<T> demand;
  private final Duration interval;
  private final InstantSource clock;
  private Instant lastRound;

  public Agent(Node<T> node, PlanSource source, PlacementSettings settings, InstantSource clock) {
    this.node = node;
    this.source = source;
    this.demand = new Demand<>(MOST_RESOURCES, settings.window(), clock);
    this.interval = settings.interval();
    this.clock = clock;
    this.lastRound = clock.instant().minus(interval);
  }

  /** To be called several times a second, always by the same thread. */
  public void tick() {
    node.drainInto(demand);
    Instant now = clock.instant();
    // A clock that has stepped back must not hold up planning until it has caught up.
    if (Duration.between(lastRound, now).abs().compareTo(interval) >= 0) {
      lastRound = now;
      node.follow(source.planFor(node.report(demand.forecasts())), demand);
    }
  }
}
