package io.whittle.proxy.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.whittle.proxy.testing.ScriptedOrigin;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.Testcontainers;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.images.builder.Transferable;

/** Builds the image, and holds it to the same assertions as {@link ArchiveIT} holds the archive. */
class ContainerIT {
  private static final Path ARCHIVE = Path.of(System.getProperty("whittle.archive"));
  private static final Path RULES = Path.of("/etc/prometheus/alerts.yml");

  /** Unlike a missing program this is no failure under CI, which cannot install an engine. */
  @BeforeAll
  static void needsDocker() {
    assumeTrue(
        DockerClientFactory.instance().isDockerAvailable(),
        "no Docker engine is available, so the image is not tested");
  }

  @Test
  void worksWithRedisAndPrometheus() throws Exception {
    try (ScriptedOrigin origin = ScriptedOrigin.start();
        Network network = Network.newNetwork();
        GenericContainer<?> redis = new GenericContainer<>("redis:7-alpine");
        GenericContainer<?> whittle = new GenericContainer<>(image());
        GenericContainer<?> prometheus = new GenericContainer<>("prom/prometheus:v2.53.0")) {
      Testcontainers.exposeHostPorts(origin.port());
      redis.withNetwork(network).withNetworkAliases("redis").withExposedPorts(6379).start();
      whittle
          .withNetwork(network)
          .withNetworkAliases("whittle")
          .withExposedPorts(3128, 9464)
          .withEnv("WHITTLE_ACCESS_PRIVATE_ORIGINS", "10.0.0.0/8,172.16.0.0/12,192.168.0.0/16")
          .withEnv("WHITTLE_FLEET_REDIS", "redis://redis:6379")
          .withEnv("WHITTLE_FLEET_NODE", Deployment.NODE)
          .withEnv("WHITTLE_PLACEMENT_INTERVAL", "1s")
          .withEnv("WHITTLE_LIMITS_PICTURE_WAIT", "1m")
          .waitingFor(Wait.forHealthcheck().withStartupTimeout(Duration.ofSeconds(90)))
          .start();
      prometheus
          .withNetwork(network)
          .withExposedPorts(9090)
          .withCopyToContainer(
              Transferable.of(Deployment.prometheusConfig("whittle:9464", RULES)),
              "/etc/prometheus/prometheus.yml")
          .withCopyToContainer(
              Transferable.of(Files.readString(Deployment.DOCKER.resolve("prometheus/alerts.yml"))),
              RULES.toString())
          .start();

      Deployment deployment =
          new Deployment(
              address(whittle, 3128),
              address(whittle, 9464),
              address(prometheus, 9090),
              address(redis, 6379),
              origin,
              "host.testcontainers.internal");
      deployment.assertAdaptsAPicture("/photo.jpg");
      deployment.assertJoinsTheFleet();
      deployment.assertEveryGrafanaQueryReturnsData();
      assertThat(whittle.execInContainer("id", "-u").getStdout().strip()).isEqualTo("10001");
    }
  }

  private static ImageFromDockerfile image() {
    return new ImageFromDockerfile()
        .withFileFromPath("Dockerfile", Deployment.DOCKER.resolve("Dockerfile"))
        .withFileFromPath("docker", Deployment.DOCKER)
        .withFileFromPath("proxy-server/target/" + ARCHIVE.getFileName(), ARCHIVE);
  }

  private static InetSocketAddress address(GenericContainer<?> container, int port) {
    return new InetSocketAddress(container.getHost(), container.getMappedPort(port));
  }
}
