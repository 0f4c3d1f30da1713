package io.whittle.proxy.fleet;

import io.whittle.config.Settings;
import io.whittle.placement.agent.FleetPlanner;
import io.whittle.placement.agent.FleetPlans;
import io.whittle.placement.agent.PlanSource;
import io.whittle.placement.agent.Repeater;
import io.whittle.placement.planning.Uplink;
import io.whittle.placement.redis.PlanBoard;
import io.whittle.placement.redis.Purge;
import io.whittle.placement.redis.PurgeLog;
import io.whittle.placement.redis.Redis;
import io.whittle.placement.redis.RedisDown;
import io.whittle.proxy.message.Exchange;
import io.whittle.proxy.message.Upstream;
import io.whittle.proxy.observe.Metrics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This node's ties to others: to its parent and its children, and with Redis to the fleet. */
public final class Membership implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Membership.class);
  private static final long PURGE_PERIOD_MILLIS = 200;

  private final Settings settings;
  private final InstantSource clock;
  private final Upstream upstream;
  private final @Nullable LinkMeter meter;
  private final String name;
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private volatile Consumer<Purge> announcer = purge -> {};

  public Membership(Settings settings, Upstream origins, InstantSource clock) {
    this.settings = settings;
    this.clock = clock;
    Upstream above = settings.parent() == null ? origins : new ParentLink(origins);
    this.meter = settings.fleet().redis() == null ? null : new LinkMeter(above);
    this.upstream = meter == null ? above : meter;
    this.name = meter == null ? "this node" : nameOf(settings);
  }

  /** Where this node's requests go. */
  public Upstream upstream() {
    return upstream;
  }

  /** The handler, made to tell children in a fleet this node's name. */
  public Exchange.Handler introducing(Exchange.Handler handler) {
    return inFleet() ? Introduction.around(handler, name) : handler;
  }

  public boolean inFleet() {
    return meter != null;
  }

  public String name() {
    return name;
  }

  public Uplink uplink() {
    return meter == null ? Uplink.UNMEASURED : meter.uplink();
  }

  /**
   * Starts to follow the fleet's purges, without waiting for Redis.
   *
   * @param purgeHere drops what a purge covers from this node alone
   * @return where this node's plans come from
   */
  public PlanSource join(Function<Purge, CompletableFuture<?>> purgeHere, Metrics metrics) {
    URI address = settings.fleet().redis();
    if (address == null) {
      return PlanSource.alone(clock);
    }
    Redis redis = new Redis(address);
    closers.push(redis::close);
    followPurges(new PurgeLog(redis, name, purge -> purgeHere.apply(purge).join()));
    PlanBoard board = new PlanBoard(redis);
    Duration interval = settings.placement().interval();
    FleetPlanner planner = new FleetPlanner(board, name, interval, clock);
    closers.push(planner::close);
    metrics.gauge("fleet_redis_up", "1 while Redis answers.", () -> redis.isUp() ? 1 : 0);
    metrics.gauge(
        "fleet_planner",
        "1 while this node plans for the fleet.",
        () -> planner.isLeading() ? 1 : 0);
    return new FleetPlans(board, settings.fleet().planner() ? planner : null, interval, clock);
  }

  /** Passes on a purge that this node has applied. Never blocks. */
  public void announce(Purge purge) {
    announcer.accept(purge);
  }

  @Override
  public void close() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }

  private void followPurges(PurgeLog purges) {
    announcer = purges::announce;
    Runnable exchange =
        () -> {
          try {
            purges.exchange(uplink().parent());
          } catch (RedisDown down) {
            LOG.debug("Purges wait for Redis", down);
          }
        };
    Repeater repeater = new Repeater("purges", Duration.ofMillis(PURGE_PERIOD_MILLIS), exchange);
    // The last exchange sends what was announced just before the stop.
    closers.push(exchange);
    closers.push(repeater::close);
  }

  private static String nameOf(Settings settings) {
    String named = settings.fleet().node();
    try {
      return named != null
          ? named
          : InetAddress.getLocalHost().getHostName() + ":" + settings.proxy().listen().port();
    } catch (UnknownHostException nameless) {
      throw new UncheckedIOException(
          new IOException("this host's name does not resolve; set fleet.node", nameless));
    }
  }
}
