package io.whittle.proxy.placement;

import static io.whittle.proxy.testing.RunningProxy.PHONE;
import static io.whittle.proxy.testing.RunningProxy.SAVER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.cache.http.Digest;
import io.whittle.placement.planning.Plan;
import io.whittle.placement.redis.PlanBoard;
import io.whittle.placement.redis.Redis;
import io.whittle.proxy.testing.Programs;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.Samples;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * One parent, two edges, an agent, HAProxy and Redis, each a real process. The tests share that
 * fleet, and the later ones kill parts of it.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(300)
class FleetTest {
  private static final byte[] PHOTO = Samples.photo(1, 1600, 300);
  private static final Reply TEXT = Reply.ok("plain words").maxAge(3600);

  @TempDir static Path folder;
  private static Processes processes;
  private static ScriptedOrigin origin;
  private static Redis redis;
  private static Process redisServer;
  private static int redisPort;
  private static InetSocketAddress front;
  private static FleetNode agent;
  private static FleetNode parent;
  private static List<FleetNode> edges;
  private static List<FleetNode> nodes;
  private static List<String> pictures;

  @BeforeAll
  @Timeout(300)
  static void start() throws IOException {
    Programs.require("haproxy");
    processes = new Processes(folder);
    redisPort = Processes.freePort();
    redisServer = processes.redis(redisPort);
    redis = new Redis(URI.create("redis://127.0.0.1:" + redisPort));

    origin = ScriptedOrigin.start();
    Reply picture = Reply.ok("image/jpeg", PHOTO).maxAge(3600);
    origin.otherwise(seen -> seen.path().endsWith(".jpg") ? picture : TEXT);
    pictures = IntStream.range(0, 6).mapToObj(n -> origin.url("/" + n + ".jpg")).toList();
    agent = new FleetNode(processes, "agent", redisPort, "", true);
    String ports = "connect-ports: [" + origin.port() + "]";
    parent = new FleetNode(processes, "parent", redisPort, "access: {" + ports + "}", true);
    String edge =
        "parent: http://127.0.0.1:%s\naccess: {proxy-protocol: [127.0.0.1], %s}"
            .formatted(parent.port, ports);
    edges =
        List.of(
            new FleetNode(processes, "edge-1", redisPort, edge, false),
            new FleetNode(processes, "edge-2", redisPort, edge, false));
    nodes = List.of(parent, edges.get(0), edges.get(1));
    agent.start("agent");

    for (FleetNode node : edges) {
      node.start("serve");
    }
    // The parent may plan too, so it starts only once the agent has the lease.
    soon().ignoreExceptions().untilAsserted(() -> planOf(edges.get(0)));
    parent.start("serve");
    soon().ignoreExceptions().until(() -> nodes.stream().allMatch(FleetNode::isReady));
    front = Processes.at(Processes.freePort());
    processes.haproxy(front.getPort(), edges.get(0).port, edges.get(1).port);
    soon().ignoreExceptions().until(() -> get(origin.url("/up")).status() == 200);
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable part : new AutoCloseable[] {redis, processes, origin}) {
      if (part != null) {
        part.close();
      }
    }
  }

  @Test
  @Order(1)
  void theOriginSeesOneFetchForEachResourceAndTheTiersHoldWhatThePlanSays() {
    for (String url : pictures) {
      assertThat(get(url, PHONE).result("version")).contains("w1080");
      assertThat(get(url, PHONE).result("outcome")).isEqualTo("exact-hit");
      assertThat(get(url, PHONE).result("outcome")).isEqualTo("exact-hit");
    }
    // Each edge has a device mix of its own, so each must see savers; but not for these pictures.
    for (int n = 0; n < 12; n++) {
      assertThat(get(origin.url("/other" + n + ".jpg"), SAVER).result("version")).contains("w720");
    }

    soon()
        .untilAsserted(
            () -> {
              for (String url : pictures) {
                assertHeldAsPlanned(url);
              }
            });

    assertThat(get(pictures.get(5), SAVER).result("outcome")).isEqualTo("exact-hit");
    assertThat(origin.requests().stream().map(ScriptedOrigin.Seen::path)).doesNotHaveDuplicates();
    assertThat(parent.status()).containsPattern("\"plan\":\\{.*\"key\"");
  }

  @Test
  @Order(2)
  void measuredDemandSitesProxies() throws IOException {
    assertThat(
            processes.run("plan", "proxies", "--fleet", "3", "--config", agent.config.toString()))
        .contains("Place proxies at 3 of 3 nodes: edge-1, edge-2, parent", "(optimal)");
  }

  @Test
  @Order(3)
  void aPurgeAtOneNodeReachesAll() throws IOException {
    String url = pictures.get(0);
    boolean onFirst = !edges.get(0).versionsOf(url).isEmpty();

    edges.get(onFirst ? 1 : 0).purge(url);

    soon()
        .untilAsserted(
            () -> {
              for (FleetNode node : nodes) {
                assertThat(node.versionsOf(url)).as(node.name).isEmpty();
              }
            });
    // A child purges once more after its parent, which would call off a fetch begun before that.
    soon().until(() -> nodes.stream().allMatch(FleetTest::hasSettledAPurge));
    assertThat(get(url, PHONE).result("outcome")).isEqualTo("miss");
    assertThat(origin.requests("/0.jpg")).hasSize(2);
  }

  @Test
  @Order(4)
  void whenThePlannerIsKilledAnotherTakesOver() throws IOException {
    assertThat(planOf(parent).planner()).isEqualTo("agent");

    agent.kill();

    soon()
        .ignoreExceptions()
        .untilAsserted(
            () -> {
              for (FleetNode node : nodes) {
                assertThat(planOf(node).planner()).isEqualTo("parent");
              }
            });
  }

  @Test
  @Order(5)
  void whenRedisIsKilledNoRequestFailsAndPurgesWaitForIt() throws IOException {
    String url = pictures.get(1);
    Processes.kill(redisServer);

    assertAllServed("without-redis");
    soon().until(() -> nodes.stream().noneMatch(FleetNode::hasRedis));
    assertAllServed("still-without-redis");
    edges.get(0).purge(url);
    assertThat(parent.versionsOf(url)).isNotEmpty();

    redisServer = processes.redis(redisPort);
    soon().until(() -> parent.versionsOf(url).isEmpty() && edges.get(1).versionsOf(url).isEmpty());
  }

  @Test
  @Order(6)
  void whenAnEdgeIsKilledOnlyItsRequestsInFlightFail() {
    CountDownLatch release = new CountDownLatch(1);
    byte[] body = Samples.noise(1, 200_000);
    origin.route("/slow", Reply.ok("application/octet-stream", body).stallAt(100_000, release));
    Map<RawClient, Received> inFlight = new LinkedHashMap<>();
    for (int n = 0; n < 24; n++) {
      RawClient client = RawClient.connect(front).begin("GET", origin.url("/slow?" + n));
      inFlight.put(client, client.readHead());
    }

    edges.get(0).kill();
    assertAllServed("one-edge");
    release.countDown();

    // Via has each node's pseudonym, so it tells which edge a response came through.
    String survivor = get(origin.url("/up")).field("Via");
    Set<Boolean> outcomes = new HashSet<>();
    inFlight.forEach(
        (client, head) -> {
          try (client) {
            boolean whole = client.readBody(head).complete();
            assertThat(whole).isEqualTo(head.field("Via").equals(survivor));
            outcomes.add(whole);
          }
        });
    assertThat(outcomes).hasSize(2);
  }

  @Test
  @Order(7)
  void tunnelsPassThroughEveryTier() {
    try (RawClient client = RawClient.connect(front)) {
      assertThat(client.tunnel("127.0.0.1:" + origin.port()).status()).isEqualTo(200);
      assertThat(client.get("/tunnelled", "Host", "origin.test").text()).isEqualTo("plain words");
    }
  }

  private static void assertHeldAsPlanned(String url) throws IOException {
    long resource = Digest.of(url.getBytes(UTF_8)).high();
    List<FleetNode> planned = new ArrayList<>();
    for (FleetNode node : nodes) {
      Set<String> held = node.versionsOf(url);
      for (Plan.Entry entry : planOf(node).entries()) {
        if (entry.resource() == resource) {
          planned.add(node);
          String says = node.name + " holds " + held + " under " + entry;
          assertThat(entry.hold())
              .as(says)
              .isNotEmpty()
              .allMatch(version -> held.contains(version.key()));
          assertThat(entry.shed())
              .as(says)
              .isNotEmpty()
              .noneMatch(version -> held.contains(version.key()));
          assertThat(node == parent || entry.hold().size() == 2)
              .as("an edge holds both versions")
              .isTrue();
        }
      }
    }
    assertThat(planned).as("the parent and one edge").hasSize(2).contains(parent);
  }

  private static void assertAllServed(String round) {
    for (int n = 0; n < 30; n++) {
      assertThat(get(origin.url("/" + round + n)).text()).isEqualTo("plain words");
    }
    assertThat(pictures).allMatch(url -> get(url, PHONE).status() == 200);
  }

  private static boolean hasSettledAPurge(FleetNode node) {
    try (RawClient client = RawClient.connect(Processes.at(redisPort))) {
      return client
          .send("HEXISTS whittle:v1:settled " + node.name + "\r\n")
          .readText(2)
          .equals(":1");
    }
  }

  private static Plan planOf(FleetNode node) throws IOException {
    return new PlanBoard(redis).planFor(node.name).orElseThrow(() -> new AssertionError("no plan"));
  }

  private static Received get(String url, String... fields) {
    return RawClient.fetch(front, url, fields);
  }

  private static ConditionFactory soon() {
    return await().atMost(Duration.ofMinutes(2)).pollInterval(Duration.ofMillis(250));
  }
}
