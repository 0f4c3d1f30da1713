package io.whittle.proxy.flow;

import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.Reason;
import org.jspecify.annotations.Nullable;

/** The bytes that a playback began with, and so has to go on with. */
sealed interface Playing {
  /** The origin's, which can always be fetched again. */
  record Original(@Nullable Reason reason) implements Playing {}

  /** A version, as the resource held it at the time. */
  record Adapted(Resource resource, Wish wish, StoredVersion version) implements Playing {
    /** Whether the entity tag is this version's. */
    boolean taggedBy(String tag) {
      return tag.contains(version.blob().digest().hex());
    }
  }

  /** A first view's stream, which has no ranges. */
  record Streamed() implements Playing {}
}
