package io.whittle.proxy.app;

import io.whittle.cache.http.Url;
import io.whittle.cache.policy.Totals;
import io.whittle.cache.policy.VersionTotals;
import io.whittle.config.Settings;
import io.whittle.config.Site;
import io.whittle.config.file.SettingsChange;
import io.whittle.placement.planning.Plan.Entry;
import io.whittle.proxy.admin.Backend;
import io.whittle.transcoder.Transcoder;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A running Whittle as the admin API sees it. */
final class Administration implements Backend {
  private final Whittle whittle;
  private final StoredVersions stored;

  Administration(Whittle whittle) {
    this.whittle = whittle;
    this.stored = new StoredVersions(whittle);
  }

  @Override
  public Settings settings() {
    return whittle.settings();
  }

  @Override
  public InetSocketAddress proxyAddress() {
    return whittle.proxyAddress();
  }

  @Override
  public CacheUse cache() {
    Totals totals = whittle.store().totals().join();
    return new CacheUse(
        settings().cache().policy().name().toLowerCase(Locale.ROOT),
        totals.usedBytes(),
        totals.budgetBytes(),
        totals.versions().stream().map(Administration::share).toList());
  }

  @Override
  public Queue queue() {
    Transcoder.Load load = whittle.workers().load();
    return new Queue(load.queued(), load.running());
  }

  @Override
  public Optional<Backend.Plan> plan() {
    return whittle
        .plan()
        .map(plan -> new Backend.Plan(plan.madeAtMillis(), shares(plan.entries())));
  }

  private static List<Share> shares(List<Entry> entries) {
    Map<String, Share> byKey = new TreeMap<>();
    for (Entry entry : entries) {
      for (int index = 0; index < entry.hold().size(); index++) {
        String key = entry.hold().get(index).key();
        Share before = byKey.getOrDefault(key, new Share(key, 0, 0));
        byKey.put(
            key, new Share(key, before.count() + 1, before.bytes() + entry.bytes().get(index)));
      }
    }
    return List.copyOf(byKey.values());
  }

  @Override
  public List<Stored> versions(Url url) {
    return storedAs(url).flatMap(stored::list).toList();
  }

  @Override
  public Optional<InputStream> open(Url url, String id) {
    return storedAs(url).flatMap(name -> stored.open(name, id).stream()).findFirst();
  }

  @Override
  public long purge(Url url, boolean prefix) {
    return storedAs(url).mapToLong(name -> whittle.purge(name, prefix).join()).sum();
  }

  @Override
  public SettingsChange reload() {
    return whittle.reloadConfig();
  }

  /** A site's resources are stored under its origin's URL, but people know its public one. */
  private Stream<String> storedAs(Url url) {
    List<Site> sites = settings().sites();
    Stream<String> atOrigins =
        IntStream.range(0, sites.size())
            .filter(index -> whittle.siteAddresses().get(index).getPort() == url.port())
            .mapToObj(index -> Url.parse(sites.get(index).origin().toString()).orElseThrow())
            .map(
                origin ->
                    Url.of(origin.secure(), origin.host(), origin.port(), url.target()).text());
    return Stream.concat(Stream.of(url.text()), atOrigins).distinct();
  }

  private static Share share(VersionTotals totals) {
    return new Share(
        totals.version(),
        totals.fullEntries() + totals.metadataEntries(),
        totals.fullBytes() + totals.metadataBytes());
  }
}
