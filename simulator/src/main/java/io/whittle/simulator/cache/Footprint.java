package io.whittle.simulator.cache;

import io.netty.util.collection.LongObjectHashMap;
import io.whittle.config.Version;
import io.whittle.simulator.chance.Hashes;
import io.whittle.simulator.workload.Access;
import java.util.function.Consumer;

/** The bytes that a cache needs to keep every version in a workload, and the original of each. */
final class Footprint implements Consumer<Access> {
  private final LongObjectHashMap<Boolean> seen = new LongObjectHashMap<>();
  private long bytes;

  @Override
  public void accept(Access access) {
    add(access.resource(), access.version(), access.bytes());
    add(access.resource(), Version.ORIGINAL.key(), access.originalBytes());
  }

  long bytes() {
    return bytes;
  }

  private void add(long resource, String version, long size) {
    if (seen.put(Hashes.of(resource, version.hashCode()), Boolean.TRUE) == null) {
      bytes += size;
    }
  }
}
