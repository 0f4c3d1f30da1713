package io.whittle.placement.problem;

import io.whittle.placement.problem.Answer.Baseline;
import io.whittle.placement.solver.PathProblem;
import io.whittle.placement.solver.PathSolver;
import io.whittle.placement.solver.ProxiesProblem;
import io.whittle.placement.solver.ProxiesSolver;
import io.whittle.placement.solver.Solution;
import io.whittle.placement.solver.VersionsProblem;
import io.whittle.placement.solver.VersionsSolver;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Solves each kind of problem and prices its baselines. */
public final class Answers {
  /** A random baseline is the mean of this many draws, the same ones each time. */
  private static final int DRAWS = 10;

  private Answers() {}

  public static Answer to(VersionsProblem problem) {
    Solution solution = VersionsSolver.solve(problem);
    int versions = problem.frequency().length;
    int keep = problem.keep();
    int[] richest = IntStream.range(0, keep).toArray();
    double random = meanOf(draw -> problem.cost(subset(draw, versions, keep)));
    return new Answer(
        solution,
        "versions",
        List.of(),
        "Keep %s of %s versions: %s".formatted(keep, versions, listed(solution.choices())),
        List.of(
            new Baseline("none", "Nothing kept", problem.cost(new int[0])),
            new Baseline("richest", "The richest versions", problem.cost(richest)),
            new Baseline(
                "most-requested", "The most requested", problem.cost(problem.mostRequested())),
            new Baseline("random", "Random versions (mean)", random)));
  }

  public static Answer to(PathProblem problem) {
    Solution solution = PathSolver.solve(problem);
    StringJoiner plan = new StringJoiner("\n", "From the origin down:\n", "");
    for (int node = 0; node < problem.nodes(); node++) {
      plan.add("  node " + node + " keeps version " + solution.choices()[node]);
    }
    int[] nothing = new int[problem.nodes()];
    Arrays.fill(nothing, PathProblem.NOTHING);
    double random =
        meanOf(draw -> problem.cost(draw.ints(problem.nodes(), 0, problem.versions()).toArray()));
    return new Answer(
        solution,
        "versions",
        List.of(),
        plan.toString(),
        List.of(
            new Baseline("none", "Nothing kept", problem.cost(nothing)),
            new Baseline(
                "sv", "SV: the same version at every node", problem.cost(problem.sameVersion())),
            new Baseline(
                "mv", "MV: each node's most requested", problem.cost(problem.mostRequested())),
            new Baseline("rv", "RV: random versions (mean)", random)));
  }

  /** The nodes are known by {@code names}, or by their numbers when that list is empty. */
  public static Answer to(ProxiesProblem problem, List<String> names) {
    Solution solution = ProxiesSolver.solve(problem);
    int[] sites = solution.choices();
    int nodes = problem.tree().size();
    List<String> named =
        names.isEmpty() ? names : Arrays.stream(sites).mapToObj(names::get).toList();
    String plan =
        "Place proxies at %s of %s nodes: %s"
            .formatted(
                sites.length, nodes, named.isEmpty() ? listed(sites) : String.join(", ", named));
    if (problem.price() > 0) {
      plan += "\nTheir price, part of the cost: " + Answer.readable(problem.price() * sites.length);
    }
    double random = meanOf(draw -> problem.cost(subset(draw, nodes, sites.length)));
    return new Answer(
        solution,
        "sites",
        named,
        plan,
        List.of(
            new Baseline("none", "No proxies", problem.cost(new int[0])),
            new Baseline(
                "busiest", "The busiest nodes", problem.cost(problem.busiest(sites.length))),
            new Baseline("random", "Random nodes (mean)", random)));
  }

  private static double meanOf(ToDoubleFunction<Random> cost) {
    Random random = new Random(1);
    return IntStream.range(0, DRAWS).mapToDouble(draw -> cost.applyAsDouble(random)).sum() / DRAWS;
  }

  private static int[] subset(Random random, int from, int count) {
    return random.ints(0, from).distinct().limit(count).sorted().toArray();
  }

  private static String listed(int[] numbers) {
    return numbers.length == 0
        ? "none"
        : Arrays.stream(numbers).mapToObj(String::valueOf).collect(Collectors.joining(", "));
  }
}
