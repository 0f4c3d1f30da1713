package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNull;

import io.whittle.cache.store.Body;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.Version;
import org.jspecify.annotations.Nullable;

/**
 * One version to make of a resource.
 *
 * @param source the key of the version to make it from
 * @param fetched the original's bytes when they have just been fetched, which stay the caller's;
 *     null when the source is to be read from the store
 */
record Order(Resource resource, Version target, String source, @Nullable Body fetched) {
  /** What is known of the source. */
  StoredVersion from() {
    return fetched != null
        ? StoredVersion.original(fetched.blob())
        : requireNonNull(resource.full(source));
  }

  /** The target as it was made earlier, if its analysis is of the same source. */
  @Nullable StoredVersion analysed() {
    StoredVersion earlier = resource.versions().get(target.key());
    return earlier != null && earlier.source().equals(source) ? earlier : null;
  }

  boolean fromOriginal() {
    return source.equals(Version.ORIGINAL.key());
  }
}
