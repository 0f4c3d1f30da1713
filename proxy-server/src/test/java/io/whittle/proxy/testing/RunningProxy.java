package io.whittle.proxy.testing;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.whittle.cache.store.Resource;
import io.whittle.config.file.SettingsFile;
import io.whittle.proxy.app.Whittle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A whole Whittle in this JVM, on free ports, with a cache of its own and a clock that the test
 * moves. It resolves no names but its table's. Starting one starts a worker, so share it in a
 * class.
 */
public final class RunningProxy implements AutoCloseable {
  /** Android Chrome asking for a picture. */
  @SuppressWarnings("MutablePublicArray") // Passed on as variable arguments, and never written.
  public static final String[] PHONE = {
    "User-Agent",
    "Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Mobile Safari/537.36",
    "Accept",
    "image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8",
    "Accept-Encoding",
    "gzip, deflate"
  };

  public static final String[] SAVER = phone("Save-Data", "on");

  private static final String BASE =
      """
      proxy: {listen: "127.0.0.1:0", stop-grace: 100ms}
      admin: {listen: "127.0.0.1:0"}
      access: {private-origins: [127.0.0.1]}
      cache: {dir: "%1$s/cache", size: 256MB, memory: 16MB}
      tls: {ca-dir: "%1$s/ca"}
      dns: {hosts-only: true, hosts: {origin.test: 127.0.0.1, other.test: 127.0.0.1}}
      workers: {keep-warm: false, count: 1}
      placement: {share: 0}
      limits: {stream-wait: 60s, picture-wait: 60s}
      log: {format: "off"}
      """;

  private final Path dir;
  private final ManualClock clock = new ManualClock();
  private final InstantSource time;
  private String yaml;
  private Whittle whittle;

  private RunningProxy(String yaml, boolean realTime) {
    try {
      this.dir = Files.createTempDirectory("whittle-test");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.yaml = yaml;
    this.time = realTime ? InstantSource.system() : clock;
    open();
  }

  public static RunningProxy start() {
    return start("{}");
  }

  /** The YAML is merged, key by key, over the settings for tests. */
  public static RunningProxy start(String yaml) {
    return new RunningProxy(yaml, false);
  }

  /** For outside programs that go by the time of day. */
  public static RunningProxy startInRealTime(String yaml) {
    return new RunningProxy(yaml, true);
  }

  /** The settings for tests with this YAML merged over them, as the text of a config file. */
  public static String config(Path dir, String yaml) {
    try {
      YAMLMapper mapper = new YAMLMapper();
      mapper
          .setDefaultMergeable(true)
          .configOverride(com.fasterxml.jackson.databind.node.ArrayNode.class)
          .setMergeable(false);
      ObjectNode base = (ObjectNode) mapper.readTree(BASE.formatted(dir));
      return mapper.writeValueAsString(mapper.readerForUpdating(base).readValue(yaml));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A phone's fields and some more. */
  public static String[] phone(String... more) {
    return Stream.concat(Stream.of(PHONE), Stream.of(more)).toArray(String[]::new);
  }

  public Whittle whittle() {
    return whittle;
  }

  public ManualClock clock() {
    return clock;
  }

  public Path cacheDir() {
    return whittle.settings().cache().dir();
  }

  public InetSocketAddress address() {
    return whittle.proxyAddress();
  }

  public RawClient connect() {
    return RawClient.connect(address());
  }

  public Received get(String url, String... fields) {
    return RawClient.fetch(address(), url, fields);
  }

  /** What is stored for a URL, newest first. */
  public List<Resource> stored(String url) {
    whittle.stored(url).join();
    whittle.store().totals().join();
    return whittle.stored(url).join();
  }

  /** The sum of the samples whose name and labels start with this text. */
  public double metric(String start) {
    return whittle
        .observer()
        .metrics()
        .scrape()
        .lines()
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
        .sum();
  }

  /** Applies other YAML in place of that given at the start. */
  public void reload(String changed) {
    yaml = changed;
    whittle.reload(SettingsFile.parse(config(dir, yaml)));
    whittle.store().totals().join();
  }

  /** Stops and starts again on the same cache, and on new ports. */
  public void restart() {
    whittle.close();
    open();
  }

  @Override
  public void close() throws IOException {
    whittle.close();
    try (Stream<Path> files = Files.walk(dir)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    }
  }

  private void open() {
    try {
      whittle = Whittle.start(SettingsFile.parse(config(dir, yaml)), time);
      whittle.store().takeStock().join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
