package io.whittle.proxy.app;

import io.whittle.cache.store.Resource;
import io.whittle.cache.store.Store;
import io.whittle.config.MediaKind;
import io.whittle.config.Outcome;
import io.whittle.config.Version;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.flow.Parts;
import io.whittle.proxy.observe.Metrics;
import io.whittle.proxy.placement.Listening;
import io.whittle.transcoder.Result;
import io.whittle.transcoder.Transcoder;

/** Puts the store, the workers and the transcodes into the metrics. */
final class Meters implements Parts.Observer {
  private final Metrics metrics;

  private final Listening listening;

  Meters(Metrics metrics, Store store, Transcoder workers, Listening listening) {
    this.listening = listening;
    this.metrics = metrics;
    store.onEviction(metrics::evicted);
    new PolicyMeters(metrics, store).register();
    metrics.gauge(
        "cache_bytes",
        "What the stored versions take on disk.",
        () -> store.totals().join().usedBytes());
    metrics.gauge(
        "cache_capacity_bytes",
        "The cache's budget on disk.",
        () -> store.totals().join().budgetBytes());
    metrics.gauge("cache_memory_bytes", "What the memory tier holds.", store::memoryBytes);
    metrics.gauge(
        "transcode_queue_depth", "Jobs waiting for a worker.", () -> workers.load().queued());
    metrics.gauge(
        "transcodes_running", "Jobs that workers are running.", () -> workers.load().running());
    metrics.counter(
        "worker_restarts", "Workers that crashed or overran.", () -> workers.load().restarts());
    metrics.counter(
        "worker_cpu_seconds", "CPU time of all jobs.", () -> workers.load().cpuMillis() / 1e3);
  }

  @Override
  public void requested(Resource resource, Version wanted, Device device, Outcome outcome) {
    listening.requested(resource, wanted, device, outcome);
  }

  @Override
  public void transcoded(MediaKind kind, Result result, long wallNanos) {
    metrics.transcoded(kind, wallNanos / 1e6);
  }
}
