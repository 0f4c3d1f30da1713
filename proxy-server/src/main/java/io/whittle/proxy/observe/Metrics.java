package io.whittle.proxy.observe;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.whittle.config.MediaKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The Prometheus registry. Names are given without {@code whittle_} and {@code _total}, and tags as
 * names and values in turn. No tag may hold a URL, a host or a client.
 */
public final class Metrics {
  private static final String PREFIX = "whittle_";
  private static final double[] TRANSCODE_SECONDS = {
    0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 15, 60, 300, 1800
  };

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  /** Micrometer holds the source of a function counter weakly. */
  private final Queue<DoubleSupplier> sources = new ConcurrentLinkedQueue<>();

  private final Queue<Runnable> refreshes = new ConcurrentLinkedQueue<>();
  private final Map<List<String>, LongAdder> adders = new ConcurrentHashMap<>();
  private final Map<MediaKind, Timer> transcodes = new EnumMap<>(MediaKind.class);
  private final LongAdder evictions;
  private final LongAdder evictedBytes;

  public Metrics() {
    evictions = counter("evictions", "Versions evicted or demoted by the policy.");
    evictedBytes = counter("evicted_bytes", "Bytes freed by evictions.");
    for (MediaKind kind : EnumSet.complementOf(EnumSet.of(MediaKind.OTHER))) {
      String label = kind.name().toLowerCase(Locale.ROOT);
      String help = "Time that a worker took to make a version.";
      transcodes.put(kind, histogram("transcode_duration", help, TRANSCODE_SECONDS, "kind", label));
    }
    Runtime runtime = Runtime.getRuntime();
    gauge("heap_bytes", "Java heap in use.", () -> runtime.totalMemory() - runtime.freeMemory());
  }

  /** A value that is read at each scrape, on the admin server's thread. */
  public void gauge(String name, String help, DoubleSupplier value, String... tags) {
    Gauge.builder(PREFIX + name, value::getAsDouble)
        .description(help)
        .tags(tags)
        .register(registry);
  }

  /** Gauges that differ in one tag, whose values are learnt at each scrape. */
  public void gauges(String name, String help, String tag, Supplier<Map<String, Double>> values) {
    MultiGauge gauges = MultiGauge.builder(PREFIX + name).description(help).register(registry);
    refreshes.add(
        () -> {
          List<MultiGauge.Row<?>> rows = new ArrayList<>();
          values
              .get()
              .forEach((key, value) -> rows.add(MultiGauge.Row.of(Tags.of(tag, key), value)));
          gauges.register(rows, true);
        });
  }

  /** A total that someone else keeps, and that never falls. */
  public void counter(String name, String help, DoubleSupplier total, String... tags) {
    sources.add(total);
    FunctionCounter.builder(PREFIX + name, total, DoubleSupplier::getAsDouble)
        .description(help)
        .tags(tags)
        .register(registry);
  }

  /** A total to add to: the same one for the same name and tags. Keep it, on a hot path. */
  public LongAdder counter(String name, String help, String... tags) {
    return adders.computeIfAbsent(
        Stream.concat(Stream.of(name), Arrays.stream(tags)).toList(),
        identity -> {
          LongAdder adder = new LongAdder();
          counter(name, help, adder::doubleValue, tags);
          return adder;
        });
  }

  public void transcoded(MediaKind kind, double millis) {
    Timer timer = transcodes.get(kind);
    if (timer != null) {
      timer.record((long) (millis * 1e6), TimeUnit.NANOSECONDS);
    }
  }

  public void evicted(long bytes) {
    evictions.increment();
    evictedBytes.add(bytes);
  }

  /** Everything, in Prometheus's text format. */
  public synchronized String scrape() {
    refreshes.forEach(Runnable::run);
    return registry.scrape();
  }

  Timer histogram(String name, String help, double[] bucketSeconds, String... tags) {
    Duration[] buckets =
        Arrays.stream(bucketSeconds)
            .mapToObj(seconds -> Duration.ofNanos(Math.round(seconds * 1e9)))
            .toArray(Duration[]::new);
    return Timer.builder(PREFIX + name)
        .description(help)
        .tags(tags)
        .serviceLevelObjectives(buckets)
        .register(registry);
  }
}
