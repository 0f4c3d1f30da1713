package io.whittle.simulator.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.whittle.placement.solver.Tree;
import io.whittle.simulator.report.Progress;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlacementExperimentsTest {
  @Test
  void measuresACaseWorkedByHand() {
    // One link of 10 s. The node holds version 1, and is asked once each for versions 0, 1 and 2.
    Routes routes =
        new Routes(
            new Tree(new int[] {Tree.ORIGIN}),
            List.of(PaperCosts.link(10)),
            new double[][] {{1, 1, 1, 0, 0}});
    Tally tally = new Tally(new PaperCosts(0, 0, 20));

    tally.add(routes, new int[] {1}, 1, 1);

    // Without it they take 10, 8 and 6 s; with it 10, 0 and 0.8 s.
    Measures expected =
        new Measures(1 - 10.8 / 24, 3.6, (10.0 / 20 + 0.8 / 12) / 3, 1 / 3.0, 2 / 3.0, 1 / 2.4);
    assertThat(tally.measures())
        .usingRecursiveComparison()
        .withEqualsForType((one, other) -> Math.abs(one - other) < 1e-9, Double.class)
        .isEqualTo(expected);
  }

  @Test
  void estimatesARateFromTheRequestBeforeTheLast() {
    RecentRequests requests = new RecentRequests();
    List.of(1.0, 6.0, 9.0).forEach(requests::add);

    assertThat(requests.rate(10)).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void thePathSolverSavesMoreDelayThanEachBaseline() {
    List<Trial> trials =
        new PathExperiment(List.of(0.7), List.of(15.0), 1, 1).run(Progress.silent()).trials();

    assertThat(trials).extracting(Trial::scheme).containsExactly("solver", "SV", "MV", "RV");
    assertThat(trials.subList(1, 4))
        .allMatch(other -> other.measures().delaySaving() < trials.get(0).measures().delaySaving());
  }

  @Test
  void solvedSitesBeatRandomOnesUntilEveryNodeHasAProxy() {
    List<Trial> trials =
        new ProxiesExperiment(List.of(20, 400), 0.7, 4, 3, 1).run(Progress.silent()).trials();

    assertThat(trials.get(0).measures().delaySaving())
        .isGreaterThan(trials.get(1).measures().delaySaving());
    assertThat(trials.get(2).measures()).isEqualTo(trials.get(3).measures());
  }
}
