package io.whittle.proxy.placement;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.whittle.cache.store.Resource;
import io.whittle.config.MediaKind;
import io.whittle.config.Outcome;
import io.whittle.config.Version;
import io.whittle.placement.demand.Sampler;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.observe.Metrics;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The part of the loop that requests touch. It only notes them, for the agent's thread to count.
 */
public final class Listening {
  /** Bounds the memory of each remembered resource. */
  private static final int LONGEST_URL = 1024;

  private static final int MOST_UNUSED = 100_000;

  /** A sight of a resource: by a client's device, or with a null device by the pre-seeder. */
  record Sighting(Resource resource, @Nullable Device device) {}

  private final Sampler<Sighting> sampler = new Sampler<>();
  private final Map<Copy, Boolean> unused =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumSize(MOST_UNUSED)
          .<Copy, Boolean>build()
          .asMap();
  private final LongAdder preseeded;
  private final LongAdder used;

  public Listening(Metrics metrics) {
    preseeded = metrics.counter("preseeded_versions", "Versions stored before a request for them.");
    used = metrics.counter("preseeded_versions_used", "Pre-seeded versions that were later hit.");
  }

  /** Hears of a client's request for a stored resource, on any thread. */
  public void requested(Resource resource, Version sent, Device device, Outcome outcome) {
    MediaKind kind = resource.origin().kind();
    boolean media = kind == MediaKind.PICTURE || kind == MediaKind.VIDEO || kind == MediaKind.SOUND;
    if (!media || device.bypass() != null || resource.origin().url().length() > LONGEST_URL) {
      return;
    }
    sampler.offer(new Sighting(resource, device));
    if (!unused.isEmpty()) {
      String key = sent instanceof Version.Original ? sent.key() : device.key(kind);
      Copy copy = new Copy(resource.id(), key);
      if (unused.containsKey(copy) && unused.remove(copy) != null && outcome == Outcome.EXACT_HIT) {
        used.increment();
      }
    }
  }

  void preseeded(Copy copy) {
    unused.put(copy, true);
    preseeded.increment();
  }

  /** Brings what is remembered of a resource up to date, without counting a request. */
  void changed(Resource resource) {
    sampler.offer(new Sighting(resource, null));
  }

  void drain(ObjDoubleConsumer<Sighting> counter) {
    sampler.drain(counter);
  }
}
