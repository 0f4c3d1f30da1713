package io.whittle.config;

import java.net.URI;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The {@code fleet} section. */
public record FleetSettings(
    @Key(
            doc = "The Redis that the nodes share. Without one, this node plans for itself.",
            fallback = "null",
            example = "redis://redis.example:6379")
        @Nullable URI redis,
    @Key(
            doc = "This node's name in the fleet. Without one, its host name and proxy port.",
            fallback = "null",
            example = "edge-1")
        @Nullable String node,
    @Key(doc = "Whether this node may become the planner for the fleet.", fallback = "true")
        boolean planner) {

  /** What a node's name looks like. It goes into header fields and Redis keys as it is. */
  public static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._:-]{0,99}");

  public FleetSettings {
    if (redis != null && !Set.of("redis", "rediss").contains(String.valueOf(redis.getScheme()))) {
      throw new InvalidSetting("redis", "must start with redis:// or rediss://");
    }
    if (node != null && !NAME.matcher(node).matches()) {
      throw new InvalidSetting("node", "must be up to 100 letters, digits, dots and hyphens");
    }
  }
}
