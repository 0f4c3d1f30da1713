package io.whittle.proxy.admin;

import io.whittle.cache.http.Url;
import io.whittle.config.Settings;
import io.whittle.config.file.SettingsChange;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;

/** What the admin API needs of the running proxy. Called on admin threads, which may block. */
public interface Backend {
  Settings settings();

  InetSocketAddress proxyAddress();

  CacheUse cache();

  Queue queue();

  /** The placement plan in force, if one has been made. */
  Optional<Plan> plan();

  /** The stored versions of all of a URL's variants. */
  List<Stored> versions(Url url);

  /** The bytes of one of {@link #versions}, unless it has gone since. The caller closes them. */
  Optional<InputStream> open(Url url, String id) throws IOException;

  /** Drops a URL, or every URL that starts with its text, and says how many resources went. */
  long purge(Url url, boolean prefix);

  /** Reads the config again. Throws {@code SettingsException} and changes nothing if it is bad. */
  SettingsChange reload();

  record CacheUse(String policy, long bytes, long capacityBytes, List<Share> versions) {}

  /** How much of the cache or of a plan has one version key. */
  record Share(String key, long count, long bytes) {}

  record Queue(int waiting, int running) {}

  record Plan(long epochMillis, List<Share> versions) {}

  /**
   * One stored version.
   *
   * @param id tells it from the URL's other versions
   * @param width pixels across, or 0 when unknown
   */
  record Stored(
      String id, String key, String label, String type, long bytes, int width, int height) {}
}
