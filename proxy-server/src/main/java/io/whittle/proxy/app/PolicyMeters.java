package io.whittle.proxy.app;

import io.whittle.cache.policy.Totals;
import io.whittle.cache.policy.VersionTotals;
import io.whittle.cache.store.Store;
import io.whittle.proxy.observe.Metrics;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Puts the eviction policy's accounts into the metrics, by version key. */
final class PolicyMeters {
  private final Metrics metrics;
  private final Store store;

  PolicyMeters(Metrics metrics, Store store) {
    this.metrics = metrics;
    this.store = store;
  }

  void register() {
    metrics.counter(
        "promotions", "Versions that went from metadata to full.", () -> totals().promotions());
    metrics.counter(
        "demotions", "Versions cut down to their metadata.", () -> totals().demotions());
    byVersion("version_alpha", "Metadata size over full size.", VersionTotals::alpha);
    byVersion("version_beta", "CPU with metadata over CPU without.", VersionTotals::beta);
    byVersion("version_full_entries", "Versions held in full.", VersionTotals::fullEntries);
    byVersion(
        "version_metadata_entries", "Versions held as metadata.", VersionTotals::metadataEntries);
  }

  private void byVersion(String name, String help, ToDoubleFunction<VersionTotals> measure) {
    metrics.gauges(
        name,
        help,
        "version",
        () ->
            totals().versions().stream()
                .filter(version -> Double.isFinite(measure.applyAsDouble(version)))
                .collect(Collectors.toMap(VersionTotals::version, measure::applyAsDouble)));
  }

  private Totals totals() {
    return store.totals().join();
  }
}
