package io.whittle.placement.redis;

import static io.whittle.placement.planning.Reports.PHONE;
import static io.whittle.placement.planning.Reports.picture;
import static io.whittle.placement.planning.Reports.top;
import static io.whittle.placement.planning.Reports.under;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.placement.agent.FleetPlanner;
import io.whittle.placement.agent.FleetPlans;
import io.whittle.placement.planning.NodeReport;
import io.whittle.placement.planning.Plan;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanBoardTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);
  private static final NodeReport EDGE = under("parent", "edge", 100, picture(1, 0, 9, 1));

  @AutoClose private RedisServer server;
  @AutoClose private Redis redis;
  private PlanBoard board;
  private Instant now = Instant.EPOCH;

  @BeforeEach
  void start() throws IOException {
    server = new RedisServer();
    redis = new Redis(server.uri());
    board = new PlanBoard(redis);
  }

  @Test
  void aReportIsStoredInTheDocumentedFormat() throws IOException {
    board.report(EDGE, MINUTE);

    String stored = redis.call(commands -> commands.get("whittle:v1:report:edge"));
    assertThat(stored)
        .isEqualTo(
            """
            {"format":1,"body":{"node":"edge",\
            "uplink":{"parent":"parent","latencyMillis":5.0,"millisPerMegabyte":0.0},\
            "budgetBytes":100,"resources":[{"resource":1,\
            "versions":["original","picture-w1080-s960-jp-keep","picture-w720-s940-jp-keep"],\
            "rates":[0.0,9.0,1.0],"bytes":[1000,100,50],"fetchMillis":200.0,"transcodeMillis":\
            [[0.0,80.0,60.0],["Infinity",0.0,20.0],["Infinity","Infinity",0.0]]}]}}""");
    assertThat(board.reports()).usingRecursiveComparison().isEqualTo(List.of(EDGE));
  }

  @ParameterizedTest
  @CsvSource({"\"format\":1, \"format\":2", "'1000,', ''", "original, unheard-of", "body, "})
  void aDamagedReportDoesNotStopTheOthers(String good, String bad) throws IOException {
    board.report(EDGE, MINUTE);
    board.report(top("parent", 100), MINUTE);
    String damaged = Payloads.write(EDGE).replace(good, String.valueOf(bad));
    redis.call(commands -> commands.set("whittle:v1:report:edge", damaged));

    assertThat(board.reports()).extracting(NodeReport::node).containsExactly("parent");
  }

  @Test
  void aPlannerThatLostItsLeaseCannotPublish() throws IOException {
    assertThat(board.takeLease("first", Duration.ofMillis(50))).isTrue();
    await().until(() -> board.takeLease("second", MINUTE));

    assertThat(board.takeLease("first", MINUTE)).isFalse();
    assertThat(board.publish("first", "edge", new Plan("first", 0, List.of()), MINUTE)).isFalse();
    assertThat(board.planFor("edge")).isEmpty();
  }

  @Test
  void aPlannerThatStopsHandsOverAtOnce() throws IOException {
    FleetPlanner second = planner("second");
    try (FleetPlanner first = planner("first")) {
      first.round();
      second.round();
      assertThat(second.isLeading()).isFalse();
    }

    second.round();

    assertThat(second.isLeading()).isTrue();
  }

  @Test
  void withoutRedisANodeKeepsItsPlanForAWhileAndThenPlansAlone() throws IOException {
    board.report(top("parent", 100), MINUTE);
    FleetPlans plans = new FleetPlans(board, planner("planner"), MINUTE, () -> now);
    Plan shared = plans.planFor(EDGE);
    assertThat(shared.planner()).isEqualTo("planner");
    assertThat(shared.entries().get(0).hold()).containsExactly(PHONE);
    server.kill();

    now = now.plus(MINUTE);
    assertThat(plans.planFor(EDGE)).isEqualTo(shared);

    now = now.plus(MINUTE.multipliedBy(2));
    assertThat(plans.planFor(EDGE).planner()).isEqualTo("edge");
  }

  private FleetPlanner planner(String name) {
    return new FleetPlanner(board, name, MINUTE, () -> now);
  }
}
