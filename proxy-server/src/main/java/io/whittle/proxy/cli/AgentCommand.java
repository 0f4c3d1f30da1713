package io.whittle.proxy.cli;

import io.whittle.config.Settings;
import io.whittle.placement.agent.FleetPlanner;
import io.whittle.placement.agent.Repeater;
import io.whittle.placement.redis.PlanBoard;
import io.whittle.placement.redis.Redis;
import io.whittle.placement.redis.RedisDown;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "agent", description = "Plans for a fleet, without serving requests itself.")
final class AgentCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(AgentCommand.class);

  @Mixin private final ConfigOption config = new ConfigOption();

  static Redis redisOf(Settings settings) {
    URI redis = settings.fleet().redis();
    if (redis == null) {
      throw CommandFailure.badInput("fleet.redis is not set; name the fleet's Redis in --config");
    }
    return new Redis(redis);
  }

  /** Runs until the process is stopped, and then hands the lease on. */
  @Override
  public Integer call() throws InterruptedException {
    Settings settings = config.load();
    Duration interval = settings.placement().interval();
    String name = Objects.requireNonNullElse(settings.fleet().node(), "agent");
    PlanBoard board = new PlanBoard(redisOf(settings));
    FleetPlanner planner = new FleetPlanner(board, name, interval, InstantSource.system());
    LOG.info("{} stands by to plan for the fleet", name);
    Repeater rounds = new Repeater("planning", interval, () -> plan(planner));
    CountDownLatch stopped = new CountDownLatch(1);
    Runnable stop =
        () -> {
          rounds.close();
          planner.close();
          stopped.countDown();
        };
    Runtime.getRuntime().addShutdownHook(new Thread(stop, "whittle-stop"));
    stopped.await();
    return 0;
  }

  private static void plan(FleetPlanner planner) {
    try {
      planner.round();
    } catch (RedisDown down) {
      LOG.debug("No planning in this round", down);
    }
  }
}
