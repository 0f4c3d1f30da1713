package io.whittle.placement.redis;

import io.lettuce.core.Limit;
import io.lettuce.core.Range;
import io.lettuce.core.StreamMessage;
import io.lettuce.core.XAddArgs;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One node's part in the fleet's purges, which are a Redis stream.
 *
 * <p>Each node records in Redis how far it has <em>settled</em>, and goes on from there after a
 * restart. A child that purges before its parent could fetch the old body from it again. So a child
 * purges at once, and settles a purge only by applying it after its parent has settled it.
 */
public final class PurgeLog {
  private static final Logger LOG = LoggerFactory.getLogger(PurgeLog.class);
  private static final String STREAM = Redis.key("purges");
  private static final String SETTLED = Redis.key("settled");
  private static final int KEPT = 100_000;
  private static final int BATCH = 500;

  /** A place in the stream. Redis numbers entries by its clock, so order outlives a restart. */
  private record Position(long millis, long sequence) {
    static final Position START = new Position(0, 0);

    static Position of(@Nullable String id) {
      if (id == null || !id.matches("\\d{1,18}-\\d{1,18}")) {
        return START;
      }
      int dash = id.indexOf('-');
      return new Position(
          Long.parseLong(id.substring(0, dash)), Long.parseLong(id.substring(dash + 1)));
    }

    boolean isAfter(Position other) {
      return millis == other.millis ? sequence > other.sequence : millis > other.millis;
    }

    String id() {
      return millis + "-" + sequence;
    }
  }

  private final Redis redis;
  private final String node;
  private final Consumer<Purge> apply;
  private final int kept;
  private final String sender = UUID.randomUUID().toString();
  private final BlockingQueue<Purge> unsent;
  private @Nullable Position settled;
  private Position seen = Position.START;

  /** {@code apply} drops what a purge covers from this node, and returns when that is done. */
  public PurgeLog(Redis redis, String node, Consumer<Purge> apply) {
    this(redis, node, apply, KEPT);
  }

  PurgeLog(Redis redis, String node, Consumer<Purge> apply, int kept) {
    this.redis = redis;
    this.node = node;
    this.apply = apply;
    this.kept = kept;
    this.unsent = new LinkedBlockingQueue<>(kept);
  }

  /** Queues a purge that this node has applied for the others. Any thread may call it. */
  public void announce(Purge purge) {
    if (!unsent.offer(purge)) {
      LOG.error("{} purges are waiting for Redis; this one stays on this node", kept);
    }
  }

  /** Sends what is queued, and applies what the others have sent. */
  public synchronized void exchange(@Nullable String parent) throws RedisDown {
    send();
    if (settled == null) {
      settled = settledBy(node);
      seen = settled;
    }
    // Read before anything is applied: only then was the parent clean when this node purged.
    Position safe = parent == null ? null : settledBy(parent);
    List<StreamMessage<String, String>> fresh = after(seen);
    if (!fresh.isEmpty() && missedSome(Position.of(fresh.get(0).getId()))) {
      LOG.warn("This node was away for more than {} purges, so it drops its whole cache", kept);
      apply.accept(Purge.EVERYTHING);
    }
    settle(settled, safe);
    for (StreamMessage<String, String> message : fresh) {
      Position position = Position.of(message.getId());
      if (position.isAfter(seen)) {
        applyUnlessOwn(message);
        seen = position;
      }
    }
  }

  private void send() throws RedisDown {
    for (Purge purge = unsent.peek(); purge != null; purge = unsent.peek()) {
      Map<String, String> fields =
          Map.of(
              "format",
              Integer.toString(Redis.FORMAT),
              purge.prefix() ? "prefix" : "url",
              purge.url(),
              "sender",
              sender);
      redis.call(commands -> commands.xadd(STREAM, new XAddArgs().maxlen(kept), fields));
      unsent.remove();
    }
  }

  private void settle(Position from, @Nullable Position safe) throws RedisDown {
    if (safe != null && !safe.isAfter(from)) {
      return;
    }
    Position reached = from;
    for (StreamMessage<String, String> message : after(from)) {
      Position position = Position.of(message.getId());
      if (safe == null) {
        applyUnlessOwn(message);
      } else if (position.isAfter(safe)) {
        break;
      } else {
        purgeIn(message).ifPresent(apply);
      }
      reached = position;
    }
    if (reached.isAfter(from)) {
      settled = reached;
      seen = reached.isAfter(seen) ? reached : seen;
      String id = reached.id();
      redis.call(commands -> commands.hset(SETTLED, node, id));
    }
  }

  /** Whether the stream is full and no longer has the last entry that this node saw. */
  private boolean missedSome(Position next) throws RedisDown {
    List<StreamMessage<String, String>> oldest =
        redis.call(commands -> commands.xrange(STREAM, Range.unbounded(), Limit.from(1)));
    return !oldest.isEmpty()
        && !next.isAfter(Position.of(oldest.get(0).getId()))
        && redis.call(commands -> commands.xlen(STREAM)) >= kept;
  }

  private void applyUnlessOwn(StreamMessage<String, String> message) {
    if (!sender.equals(message.getBody().get("sender"))) {
      purgeIn(message).ifPresent(apply);
    }
  }

  private static Optional<Purge> purgeIn(StreamMessage<String, String> message) {
    Map<String, String> fields = message.getBody();
    return Optional.ofNullable(fields.get("url"))
        .map(url -> new Purge(url, false))
        .or(() -> Optional.ofNullable(fields.get("prefix")).map(url -> new Purge(url, true)))
        .filter(purge -> Integer.toString(Redis.FORMAT).equals(fields.get("format")));
  }

  private List<StreamMessage<String, String>> after(Position position) throws RedisDown {
    String next = new Position(position.millis(), position.sequence() + 1).id();
    return redis.call(
        commands -> commands.xrange(STREAM, Range.create(next, "+"), Limit.from(BATCH)));
  }

  private Position settledBy(String name) throws RedisDown {
    return redis.call(commands -> Position.of(commands.hget(SETTLED, name)));
  }
}
