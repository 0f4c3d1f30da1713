package io.whittle.cache.policy;

import org.jspecify.annotations.Nullable;

/**
 * The fields of an {@link Entry} that a look-up reads. The JVM lays a superclass's fields out first
 * and together, so passing over an entry costs one cache line and not two or three.
 */
abstract class EntryHead {
  final long resource;
  final VersionAccount version;
  Holding holding = Holding.ABSENT;
  @Nullable Entry nextInBucket;

  EntryHead(long resource, VersionAccount version) {
    this.resource = resource;
    this.version = version;
  }
}
