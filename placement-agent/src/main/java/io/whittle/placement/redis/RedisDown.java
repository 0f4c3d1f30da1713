package io.whittle.placement.redis;

import java.io.IOException;

/** Redis could not be reached, or refused a command. The next call tries again. */
public final class RedisDown extends IOException {
  RedisDown(String message, Throwable cause) {
    super(message, cause);
  }
}
