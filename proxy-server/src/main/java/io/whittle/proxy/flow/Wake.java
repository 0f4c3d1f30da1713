package io.whittle.proxy.flow;

import io.whittle.cache.http.Head;
import io.whittle.cache.http.VaryKey;
import io.whittle.cache.store.Body;
import io.whittle.cache.store.Fill;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.MediaKind;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Upstream;
import org.jspecify.annotations.Nullable;

/** Why a request that waited for a fetch is woken. */
sealed interface Wake {
  /** The body is coming in, and the reader, which the waiter closes, is at its first byte. */
  record Filling(Arrival arrival, Head head, MediaKind kind, Fill.Reader reader, boolean collapsed)
      implements Wake {}

  /** The parent sent this client's version, with this head. The waiter releases the body. */
  record Handed(Resource resource, Head head, String key, StoredVersion version, Body body)
      implements Wake {}

  /**
   * The stored resource is still good, and has this head for this client.
   *
   * @param forLastTime whether the head forbids keeping it, so that the waiter has to remove it
   */
  record Confirmed(Resource resource, boolean forLastTime) implements Wake {}

  /** The response is for this client alone and needs no look; the waiter takes the payload. */
  record Unshared(Head head, Payload payload) implements Wake {}

  /** The origin answered with this server error, for which the stored response may stand in. */
  record Errored(int status) implements Wake {}

  /** No response came. */
  record Failed(Upstream.Failure failure) implements Wake {}

  /** The store has changed, or the response varies on these fields: look up again. */
  record Again(@Nullable VaryKey varies) implements Wake {}

  /** The response was not for sharing, or is too slow in coming: ask the origin yourself. */
  record Alone() implements Wake {}
}
