package io.whittle.proxy.placement;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.Set;

/** A Whittle in a process of its own, seen through its admin port. */
final class FleetNode {
  final String name;
  final int port;
  final Path config;
  private final int adminPort;
  private final Processes processes;
  private Process process;

  FleetNode(Processes processes, String name, int redisPort, String more, boolean plans)
      throws IOException {
    this.processes = processes;
    this.name = name;
    this.port = Processes.freePort();
    this.adminPort = Processes.freePort();
    this.config =
        processes.config(
            name,
            """
            proxy: {listen: "127.0.0.1:%s"}
            admin: {listen: "127.0.0.1:%s"}
            placement: {interval: 500ms, share: 0.5}
            fleet: {redis: "redis://127.0.0.1:%s", node: %s, planner: %s}
            %s"""
                .formatted(port, adminPort, redisPort, name, plans, more));
  }

  void start(String command) throws IOException {
    process = processes.whittle(name, command, "--config", config.toString());
  }

  void kill() {
    Processes.kill(process);
  }

  boolean isReady() {
    return admin("/readyz").status() == 200 && hasRedis();
  }

  boolean hasRedis() {
    return admin("/metrics").text().contains("\nwhittle_fleet_redis_up 1");
  }

  Set<String> versionsOf(String url) throws IOException {
    byte[] json = admin("/api/resource?url=" + URLEncoder.encode(url, UTF_8)).body();
    return Set.copyOf(new ObjectMapper().readTree(json).findValuesAsText("key"));
  }

  String status() {
    return admin("/api/status").text();
  }

  void purge(String url) {
    try (RawClient client = RawClient.connect(Processes.at(adminPort))) {
      byte[] order = ("{\"url\": \"" + url + "\"}").getBytes(UTF_8);
      Received answer =
          client.request(
              "POST", "/api/purge", order, "Host", "localhost", "Content-Type", "application/json");
      assertThat(answer.status()).isEqualTo(200);
    }
  }

  private Received admin(String target) {
    return RawClient.fetch(Processes.at(adminPort), target, "Host", "localhost");
  }
}
