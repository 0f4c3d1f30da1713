package io.whittle.placement.redis;

import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.SetArgs;
import io.whittle.placement.planning.NodeReport;
import io.whittle.placement.planning.Plan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Reports, plans and the planner's lease. All are values that expire, so a node that was away finds
 * the latest plan waiting, and one that is gone drops out by itself.
 */
public final class PlanBoard {
  private static final String NODES = Redis.key("nodes");
  private static final String LEASE = Redis.key("lease");

  private static final String TAKE_LEASE =
      """
      local holder = redis.call('get', KEYS[1])
      if holder and holder ~= ARGV[1] then return 0 end
      redis.call('set', KEYS[1], ARGV[1], 'px', ARGV[2])
      return 1""";

  private static final String IF_HOLDER =
      "if redis.call('get', KEYS[1]) ~= ARGV[1] then return 0 end ";
  private static final String RELEASE_LEASE = IF_HOLDER + "return redis.call('del', KEYS[1])";

  /** A planner that stalled past its lease must not overwrite its successor's plans. */
  private static final String PUBLISH =
      IF_HOLDER + "redis.call('set', KEYS[2], ARGV[2], 'px', ARGV[3]) return 1";

  private final Redis redis;

  public PlanBoard(Redis redis) {
    this.redis = redis;
  }

  public void report(NodeReport report, Duration life) throws RedisDown {
    String payload = Payloads.write(report);
    redis.call(
        commands -> {
          commands.set(reportKey(report.node()), payload, SetArgs.Builder.px(life));
          return commands.sadd(NODES, report.node());
        });
  }

  /** The reports that have not expired, by the name of their node. */
  public List<NodeReport> reports() throws RedisDown {
    List<NodeReport> reports = new ArrayList<>();
    Set<String> nodes = redis.call(commands -> commands.smembers(NODES));
    for (String node : new TreeSet<>(nodes)) {
      Optional<NodeReport> report = read(reportKey(node), NodeReport.class);
      if (report.isPresent()) {
        reports.add(report.get());
      } else {
        redis.call(commands -> commands.srem(NODES, node));
      }
    }
    return reports;
  }

  public Optional<Plan> planFor(String node) throws RedisDown {
    return read(planKey(node), Plan.class);
  }

  /** Takes the lease if it is free, or renews it. Says whether {@code holder} now has it. */
  public boolean takeLease(String holder, Duration life) throws RedisDown {
    return run(TAKE_LEASE, List.of(LEASE), holder, Long.toString(life.toMillis()));
  }

  public void releaseLease(String holder) throws RedisDown {
    run(RELEASE_LEASE, List.of(LEASE), holder);
  }

  /** Publishes nothing, and says so, unless {@code holder} still has the lease. */
  public boolean publish(String holder, String node, Plan plan, Duration life) throws RedisDown {
    String millis = Long.toString(life.toMillis());
    return run(PUBLISH, List.of(LEASE, planKey(node)), holder, Payloads.write(plan), millis);
  }

  private boolean run(String script, List<String> keys, String... arguments) throws RedisDown {
    String[] named = keys.toArray(String[]::new);
    return redis.<Boolean>call(
        commands -> commands.eval(script, ScriptOutputType.BOOLEAN, named, arguments));
  }

  private <T> Optional<T> read(String key, Class<T> type) throws RedisDown {
    Optional<String> payload = redis.call(commands -> Optional.ofNullable(commands.get(key)));
    return Payloads.read(key, payload.orElse(null), type);
  }

  private static String reportKey(String node) {
    return Redis.key("report:" + node);
  }

  private static String planKey(String node) {
    return Redis.key("plan:" + node);
  }
}
