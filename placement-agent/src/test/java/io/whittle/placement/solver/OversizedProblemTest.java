package io.whittle.placement.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Past the exact methods a solver still ends, beats the simple plan, and claims no proof. */
class OversizedProblemTest {
  private final RandomCosts costs = new RandomCosts(new Random(1), true);

  @Test
  void keepsThousandsOfVersions() {
    VersionsProblem problem =
        new VersionsProblem(costs.frequency(20_000), Link.of(50), new Transcode.Linear(1), 2_000);

    Solution solution = VersionsSolver.solve(problem);

    assertThat(solution.optimal()).isFalse();
    assertThat(solution.choices()).hasSize(2_000);
    assertThat(solution.cost()).isLessThan(0.7 * problem.cost(problem.mostRequested()));
  }

  @Test
  void plansAPathOfThousandsOfNodes() {
    PathProblem problem =
        new PathProblem(
            costs.frequency(3_000, 8),
            Collections.nCopies(3_000, Link.of(1)),
            new Transcode.Linear(1));

    Solution solution = PathSolver.solve(problem);

    assertThat(solution.optimal()).isFalse();
    assertThat(solution.cost()).isLessThanOrEqualTo(problem.cost(problem.mostRequested()));
  }

  @Test
  void sitesProxiesOnAChainOfThousandsOfNodes() {
    int nodes = 20_000;
    ProxiesProblem problem =
        new ProxiesProblem(
            new Tree(IntStream.range(-1, nodes - 1).toArray()),
            Collections.nCopies(nodes, Link.of(1)),
            List.of(
                new ProxiesProblem.Item(
                    new int[] {0}, new Transcode.Linear(1), costs.frequency(nodes, 2))),
            new ProxiesProblem.Count(500));

    Solution solution = ProxiesSolver.solve(problem);

    assertThat(solution.optimal()).isFalse();
    assertThat(solution.choices()).hasSize(500);
    assertThat(solution.cost()).isLessThanOrEqualTo(problem.cost(problem.busiest(500)));
  }
}
