package io.whittle.proxy.app;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.netty.util.internal.PlatformDependent;
import io.whittle.cache.load.CpuUse;
import io.whittle.cache.policy.PolicyChoice;
import io.whittle.cache.store.Store;
import io.whittle.config.CacheSettings;
import io.whittle.config.Rendition;
import io.whittle.config.Version;
import io.whittle.transcoder.TranscodingGraph;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the store as the settings say, and gives its policies their view of the rest. */
final class StoreSetup implements Store.Readings {
  private static final Logger log = LoggerFactory.getLogger(StoreSetup.class);

  private final DoubleSupplier cpu = CpuUse.ofThisMachine();
  private final LoadingCache<String, Optional<Version>> versions =
      Caffeine.newBuilder().maximumSize(4096).build(Version::parse);

  private StoreSetup() {}

  static Store open(CacheSettings settings) throws IOException {
    try {
      return Store.open(settings.dir(), budget(settings), new StoreSetup());
    } catch (FileSystemException unusable) {
      String problem =
          unusable.getReason() == null ? "is not a writable folder" : unusable.getReason();
      throw new IOException(
          "cannot keep the cache in "
              + settings.dir()
              + " ("
              + unusable.getFile()
              + ": "
              + problem
              + "); set another cache.dir",
          unusable);
    }
  }

  static Store.Budget budget(CacheSettings settings) {
    // The memory tier is off the heap, where the connections' buffers need room too.
    long most = PlatformDependent.maxDirectMemory() / 2;
    long memory = settings.memory().bytes();
    if (memory > most) {
      log.warn(
          "cache.memory is cut to {} MB, half of the JVM's direct memory; raise -XX:MaxDirectMemorySize",
          most >> 20);
    }
    return new Store.Budget(
        settings.size().bytes(), Math.min(memory, most), PolicyChoice.of(settings));
  }

  @Override
  public boolean canDerive(String source, Rendition made, String target) {
    Optional<Version> from = versions.get(source);
    Optional<Version> to = versions.get(target);
    return from.isPresent()
        && to.isPresent()
        && TranscodingGraph.canDerive(from.get(), made, to.get());
  }

  @Override
  public double cpuUse() {
    return cpu.getAsDouble();
  }
}
