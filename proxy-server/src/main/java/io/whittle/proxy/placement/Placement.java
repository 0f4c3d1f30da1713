package io.whittle.proxy.placement;

import io.netty.channel.EventLoop;
import io.whittle.config.Settings;
import io.whittle.placement.agent.Agent;
import io.whittle.placement.agent.PlanSource;
import io.whittle.placement.agent.Repeater;
import io.whittle.placement.planning.Plan;
import io.whittle.placement.redis.Purge;
import io.whittle.proxy.fleet.Membership;
import io.whittle.proxy.flow.Flow;
import io.whittle.proxy.flow.Parts;
import io.whittle.proxy.flow.Preseeding;
import io.whittle.proxy.observe.Metrics;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs the agent and the pre-seeder, each on a thread of its own until it is closed. */
public final class Placement implements AutoCloseable {
  private static final Duration PAUSE = Duration.ofMillis(100);

  private final Flow flow;
  private final Membership membership;
  private final PlannedCache cache;
  private final Repeater planning;
  private final Repeater seeding;

  /** {@code loops} gives an event loop for each fetch. */
  public Placement(
      Parts parts,
      Flow flow,
      Supplier<EventLoop> loops,
      Listening listening,
      Membership membership,
      Metrics metrics) {
    this.flow = flow;
    this.membership = membership;
    Supplier<Settings> settings = parts.settings();
    Preseeding preseeding = flow.preseeding(loops);
    FetchAllowance allowance =
        new FetchAllowance(
            () -> settings.get().placement().hourlyFetch().bytes(), parts.clock(), metrics);
    Preseeder preseeder = new Preseeder(parts, preseeding, listening, allowance);
    cache = new PlannedCache(parts, membership, listening, preseeding, preseeder);
    metrics.gauge("planned_bytes", "The expected size of what the plan holds.", this::plannedBytes);
    PlanSource plans = membership.join(this::purgeHere, metrics);
    Agent<Subject> agent = new Agent<>(cache, plans, settings.get().placement(), parts.clock());
    planning = new Repeater("planning", PAUSE, agent::tick);
    seeding = new Repeater("preseeding", PAUSE, preseeder::work);
  }

  /** The plan in force; empty while planning is off. */
  public Optional<Plan> plan() {
    return cache.plan();
  }

  /** Purges here and across the fleet, and tells how many resources went here. */
  public CompletableFuture<Integer> purge(String url, boolean prefix) {
    Purge purge = new Purge(url, prefix);
    return purgeHere(purge).whenComplete((count, failure) -> membership.announce(purge));
  }

  @Override
  public void close() {
    planning.close();
    seeding.close();
  }

  private CompletableFuture<Integer> purgeHere(Purge purge) {
    cache.purged(purge);
    return flow.purge(purge.url(), purge.prefix());
  }

  private double plannedBytes() {
    return plan().stream()
        .flatMap(plan -> plan.entries().stream())
        .mapToDouble(Plan.Entry::totalBytes)
        .sum();
  }
}
