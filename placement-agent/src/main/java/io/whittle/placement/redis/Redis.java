package io.whittle.placement.redis;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.sync.RedisCommands;
import io.lettuce.core.resource.ClientResources;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection, made when it is first needed and again after a failure. Calls block for up to a
 * few seconds, so they never belong on the path of a request. It owns its threads until closed.
 */
public final class Redis implements AutoCloseable {
  /** In every key and every payload. Nodes of different formats ignore each other. */
  static final int FORMAT = 1;

  private static final Logger LOG = LoggerFactory.getLogger(Redis.class);
  private static final Duration TIMEOUT = Duration.ofSeconds(3);
  private static final int LEAST_THREADS = 2;

  private final ClientResources resources;
  private final RedisClient client;
  private final String address;
  private @Nullable StatefulRedisConnection<String, String> connection;
  private volatile boolean up;
  private boolean complained;

  public Redis(URI uri) {
    RedisURI parsed = RedisURI.create(uri);
    parsed.setTimeout(TIMEOUT);
    address = parsed.getHost() + ":" + parsed.getPort();
    resources =
        ClientResources.builder()
            .ioThreadPoolSize(LEAST_THREADS)
            .computationThreadPoolSize(LEAST_THREADS)
            .build();
    client = RedisClient.create(resources, parsed);
    // Lettuce would hold commands back while it reconnects, and send them when they are stale.
    client.setOptions(
        ClientOptions.builder()
            .autoReconnect(false)
            .socketOptions(SocketOptions.builder().connectTimeout(TIMEOUT).build())
            .build());
  }

  /** Whether the last call succeeded. */
  public boolean isUp() {
    return up;
  }

  static String key(String name) {
    return "whittle:v" + FORMAT + ":" + name;
  }

  synchronized <T> T call(Function<RedisCommands<String, String>, T> commands) throws RedisDown {
    try {
      if (connection == null || !connection.isOpen()) {
        disconnect();
        connection = client.connect();
      }
      T result = commands.apply(connection.sync());
      if (!up) {
        LOG.info("Connected to Redis at {}", address);
      }
      up = true;
      complained = false;
      return result;
    } catch (RedisException failure) {
      throw down(failure);
    }
  }

  @Override
  public synchronized void close() {
    disconnect();
    client.shutdown(Duration.ZERO, TIMEOUT);
    resources.shutdown(0, TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
  }

  private RedisDown down(RedisException failure) {
    disconnect();
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    String message = "Redis at " + address + " is not usable: " + cause.getMessage();
    if (!complained) {
      LOG.warn("{}", message);
    }
    up = false;
    complained = true;
    return new RedisDown(message, failure);
  }

  private void disconnect() {
    if (connection != null) {
      connection.closeAsync();
      connection = null;
    }
  }
}
