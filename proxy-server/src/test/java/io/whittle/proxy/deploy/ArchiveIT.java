package io.whittle.proxy.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.config.value.Glob;
import io.whittle.config.value.HostPort;
import io.whittle.proxy.testing.Programs;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.RunningProxy;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the archive that this build made, unpacked outside the checkout. */
class ArchiveIT {
  private static final Path ARCHIVE = Path.of(System.getProperty("whittle.archive"));

  @TempDir static Path home;
  @TempDir Path folder;
  @AutoClose private final ScriptedOrigin origin = ScriptedOrigin.start();
  private InetSocketAddress proxy;
  private InetSocketAddress admin;

  @BeforeAll
  static void unpack() {
    Programs.run("tar", "-xzf", ARCHIVE.toString(), "-C", home.toString(), "--strip-components=1");
  }

  @BeforeEach
  void choosePorts() throws IOException {
    proxy = Daemon.freeAddress();
    admin = Daemon.freeAddress();
  }

  @Test
  void isSmallAndNamesTheLicenceOfEveryLibrary() throws IOException {
    assertThat(Files.size(ARCHIVE)).isLessThanOrEqualTo(90_000_000);
    assertThat(home.resolve("config/whittle.yaml")).exists();
    assertThat(home.resolve("systemd/whittle.service")).exists();
    List<Glob> noticed =
        Pattern.compile("`([\\w-]+\\*)`")
            .matcher(Files.readString(home.resolve("THIRD-PARTY-NOTICES.md")))
            .results()
            .map(match -> Glob.parse(match.group(1)))
            .toList();
    assertThat(home.resolve("lib").toFile().list())
        .filteredOn(jar -> !jar.startsWith("whittle-"))
        .isNotEmpty()
        .allMatch(jar -> noticed.stream().anyMatch(glob -> glob.matches(jar)));
  }

  @Test
  void reloadsOnHangupAndFinishesItsRequestsOnTerminate() throws Exception {
    CountDownLatch release = new CountDownLatch(1);
    byte[] body = Samples.noise(1, 100_000);
    origin.route("/slow", Reply.ok("application/zip", body).stallAt(50_000, release));
    try (Daemon whittle = serve("");
        RawClient client = RawClient.connect(proxy)) {
      Received head = client.begin("GET", origin.url("/slow")).readHead();
      configure("cache: {size: 12}");
      whittle.signal("HUP");
      whittle.awaitOutput("cache.size: \"12\" has no unit");
      configure("cache: {size: 12MB}");
      whittle.signal("HUP");
      whittle.awaitOutput("Applied cache.size.");

      whittle.signal("TERM");
      Deployment.patiently().until(() -> RawClient.fetch(admin, "/readyz").status() == 503);
      release.countDown();
      assertThat(client.readBody(head).body()).isEqualTo(body);
      assertThat(whittle.process().waitFor()).isZero();
      assertThat(whittle.output()).contains("/slow\"", "Stopped").doesNotContain("WARN");
    }
  }

  @Test
  void worksWithRedisAndPrometheus() throws Exception {
    InetSocketAddress redis = Daemon.freeAddress();
    InetSocketAddress prometheus = Daemon.freeAddress();
    String fleet =
        "fleet: {redis: 'redis://%s', node: %s}\nplacement: {interval: 1s, share: 0.2}"
            .formatted(HostPort.of(redis), Deployment.NODE);
    try (Daemon redisServer = redis(redis);
        Daemon prometheusServer = prometheus(prometheus);
        Daemon whittle = serve(fleet)) {
      Deployment deployment =
          new Deployment(proxy, admin, prometheus, redis, origin, "origin.test");
      deployment.assertAdaptsAPicture("/photo.jpg");
      deployment.assertJoinsTheFleet();
      deployment.assertEveryGrafanaQueryReturnsData();

      String metrics = RawClient.fetch(admin, "/metrics").text();
      Path scraped = Files.writeString(folder.resolve("metrics.txt"), metrics);
      Programs.run(
          "sh",
          "-c",
          "\"$0\" check metrics <\"$1\"",
          Programs.require("promtool").toString(),
          scraped.toString());
      assertDocumented(metrics);
      assertThat(whittle.output()).doesNotContain("WARN", "ERROR");
    }
  }

  @Test
  void theShippedAlertsFireWhenTheyShould() {
    Path rules = Deployment.DOCKER.resolve("prometheus");
    Programs.run("promtool", "check", "config", rules.resolve("prometheus.yml").toString());
    Programs.run("promtool", "test", "rules", rules.resolve("alerts-test.yml").toString());
  }

  private static void assertDocumented(String metrics) throws IOException {
    String manual = Files.readString(home.resolve("docs/metrics.md"));
    assertThat(Pattern.compile("# TYPE (\\w+)").matcher(metrics).results())
        .map(match -> match.group(1).replaceFirst("_max$", ""))
        .isNotEmpty()
        .allMatch(name -> manual.contains("`" + name + "`"), "in docs/metrics.md");
  }

  private Daemon serve(String yaml) throws IOException {
    Daemon whittle =
        Daemon.start(folder, home.resolve("bin/whittle"), "serve", "--config", configure(yaml));
    try {
      whittle.awaitOutput("Dashboard on");
    } catch (RuntimeException notUp) {
      whittle.close();
      throw notUp;
    }
    return whittle;
  }

  private Path configure(String yaml) throws IOException {
    String common =
        """
        proxy: {listen: '%s', stop-grace: 1m}
        admin: {listen: '%s'}
        log: {format: json}
        """
            .formatted(HostPort.of(proxy), HostPort.of(admin));
    return Files.writeString(
        folder.resolve("whittle.yaml"), RunningProxy.config(folder, common + yaml));
  }

  private Daemon redis(InetSocketAddress address) throws IOException {
    Path program = Programs.require("redis-server");
    return Daemon.start(
        folder, program, "--bind", "127.0.0.1", "--port", address.getPort(), "--save", "");
  }

  private Daemon prometheus(InetSocketAddress address) throws IOException {
    Path rules = Deployment.DOCKER.resolve("prometheus/alerts.yml");
    Files.writeString(
        folder.resolve("prometheus.yml"),
        Deployment.prometheusConfig(HostPort.of(admin).toString(), rules));
    return Daemon.start(
        folder,
        Programs.require("prometheus"),
        "--config.file=prometheus.yml",
        "--storage.tsdb.path=series",
        "--web.listen-address=" + HostPort.of(address));
  }
}
