package io.whittle.placement.planning;

import static io.whittle.config.Version.ORIGINAL;
import static io.whittle.placement.planning.Reports.PHONE;
import static io.whittle.placement.planning.Reports.SAVER;
import static io.whittle.placement.planning.Reports.picture;
import static io.whittle.placement.planning.Reports.top;
import static io.whittle.placement.planning.Reports.under;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.whittle.config.Version;
import io.whittle.placement.solver.ProxiesProblem;
import io.whittle.placement.solver.ProxiesSolver;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PlannerTest {
  @Property(tries = 300, seed = "6")
  void aNodeAloneSavesAsMuchAsTheBestOfAllPlans(@ForAll long seed) {
    Random random = new Random(seed);
    ResourceDemand[] resources = new ResourceDemand[1 + random.nextInt(4)];
    Arrays.setAll(
        resources, id -> picture(id, random.nextInt(4), random.nextInt(9), random.nextInt(9)));
    for (ResourceDemand resource : resources) {
      Arrays.setAll(resource.bytes(), version -> 1 + random.nextInt(400 >> version));
    }
    long budget = random.nextInt(900);

    List<Plan.Entry> entries = plan(top("node", budget, resources)).get("node").entries();

    assertThat(entries.stream().mapToLong(Plan.Entry::totalBytes).sum())
        .isLessThanOrEqualTo(budget);
    assertThat(entries).allMatch(entry -> entry.shed().isEmpty());
    assertThat(
            entries.stream()
                .mapToDouble(e -> saving(resources[(int) e.resource()], e.hold()))
                .sum())
        .isCloseTo(mostSaved(List.of(resources), budget), within(1e-6));
  }

  @Test
  void withRoomForOneVersionTheEdgeLeavesTheOtherToItsParent() {
    Map<String, Plan> plans =
        plan(top("parent", 100), under("parent", "edge", 100, picture(1, 0, 9, 1)));

    assertThat(only(plans, "edge").hold()).containsExactly(PHONE);
    assertThat(only(plans, "edge").shed()).containsExactly(ORIGINAL);
    assertThat(only(plans, "parent").hold()).containsExactly(SAVER);
    assertThat(only(plans, "parent").shed()).containsExactly(PHONE);
  }

  @Test
  void edgesWithDifferentDevicesHoldDifferentVersions() {
    Map<String, Plan> plans =
        plan(
            under("parent", "a", 100, picture(1, 1, 9, 0)),
            under("parent", "b", 100, picture(1, 1, 0, 5)),
            top("parent", 5000));

    assertThat(only(plans, "a").hold()).containsExactly(PHONE);
    assertThat(only(plans, "b").hold()).containsExactly(SAVER);
    assertThat(only(plans, "parent").hold()).containsExactly(ORIGINAL);
    assertThat(only(plans, "parent").shed()).containsExactly(PHONE, SAVER);
  }

  @Test
  void theParentTakesOnWhatAnEdgeHasNoRoomFor() {
    Map<String, Plan> plans =
        plan(top("parent", 150), under("parent", "edge", 0, picture(1, 0, 9, 1)));

    assertThat(only(plans, "parent").hold()).containsExactly(PHONE, SAVER);
    assertThat(only(plans, "edge").shed()).containsExactly(ORIGINAL);
  }

  @Test
  void nodesThatNameEachOtherOrAStrangerAsParentAreStillPlanned() {
    ResourceDemand wanted = picture(1, 0, 9, 0);

    Map<String, Plan> plans =
        plan(
            under("b", "a", 100, wanted),
            under("a", "b", 100, wanted),
            under("gone", "c", 100, wanted));

    assertThat(List.of("a", "b", "c")).allMatch(node -> only(plans, node).hold().contains(PHONE));
  }

  @Test
  void measuredDemandSitesAProxyAtTheBusyEdge() {
    List<NodeReport> reports =
        List.of(
            top("parent", 0),
            under("parent", "busy", 0, picture(1, 0, 900, 0)),
            under("parent", "quiet", 0, picture(1, 0, 1, 0)));

    ProxiesProblem problem = MeasuredSiting.problem(reports, new ProxiesProblem.Count(1));

    assertThat(ProxiesSolver.solve(problem).choices()).containsExactly(1);
    assertThat(ProxiesSolver.solve(problem).cost()).isCloseTo(200 + 80 + 5, within(1e-6));
  }

  private static Map<String, Plan> plan(NodeReport... reports) {
    return Planner.plan(List.of(reports), "planner", Instant.EPOCH);
  }

  private static Plan.Entry only(Map<String, Plan> plans, String node) {
    assertThat(plans.get(node).entries()).hasSize(1);
    return plans.get(node).entries().get(0);
  }

  private static double mostSaved(List<ResourceDemand> resources, long budget) {
    if (resources.isEmpty()) {
      return 0;
    }
    ResourceDemand first = resources.get(0);
    double most = 0;
    for (long set = 0; set < 8; set++) {
      int[] held = BitSet.valueOf(new long[] {set}).stream().toArray();
      long left = budget - Arrays.stream(held).mapToLong(version -> first.bytes()[version]).sum();
      if (left >= 0) {
        double saving = saving(first, Arrays.stream(held).mapToObj(first.versions()::get).toList());
        most = Math.max(most, saving + mostSaved(resources.subList(1, resources.size()), left));
      }
    }
    return most;
  }

  private static double saving(ResourceDemand resource, List<Version> held) {
    double saving = 0;
    for (int wanted = 0; wanted < resource.rates().length; wanted++) {
      double miss = resource.fetchMillis() + resource.transcodeMillis()[0][wanted];
      double price = miss;
      for (Version copy : held) {
        price =
            Math.min(price, resource.transcodeMillis()[resource.versions().indexOf(copy)][wanted]);
      }
      saving += resource.rates()[wanted] * (miss - price);
    }
    return saving;
  }
}
