import io.whittle.placement.solver.Link;
import io.whittle.placement.solver.PathProblem;
import io.whittle.placement.solver.PathSolver;
import io.whittle.placement.solver.ProxiesProblem;
import io.whittle.placement.solver.ProxiesSolver;
import io.whittle.placement.solver.Solution;
import io.whittle.placement.solver.Transcode;
import io.whittle.placement.solver.Tree;
import io.whittle.placement.solver.VersionsProblem;
import io.whittle.placement.solver.VersionsSolver;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How the solvers' time grows. Run by bench/solvers. */
final class SolverTimes {
  private static final Random RANDOM = new Random(1);
  private static final Transcode STEP = new Transcode.Linear(1);

  public static void main(String[] arguments) {
    System.out.printf("%n%-38s %16s %9s %7s%n", "Growth", "CPU ms", "exponent", "stated");
    growth("versions, m from 100,000", 100_000, "1 + log", m -> versions(m, 10));
    growth("versions, K from 10", 10, "1", k -> versions(100_000, k));
    growth("path by blocks, n from 60", 60, "3", n -> path(n, 8));
    growth("path by blocks, m from 12", 12, "2", m -> path(60, m));
    growth("proxies on a chain, n from 100", 100, "2", n -> proxies(n, 400));
    growth("proxies on a chain, objects from 250", 250, "1", objects -> proxies(200, objects));
  }

  private static void growth(
      String name, int size, String stated, IntFunction<Supplier<Solution>> problem) {
    double large = leastMillis(problem.apply(4 * size));
    double small = leastMillis(problem.apply(size));
    double exponent = Math.log(large / small) / Math.log(4);
    System.out.printf("%-38s %6.1f to %6.1f %9.2f %7s%n", name, small, large, exponent, stated);
  }

  private static double leastMillis(Supplier<Solution> solver) {
    double least = Double.MAX_VALUE;
    for (int run = 0; run < 4; run++) {
      long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      check(solver.get().optimal(), "a plan was not proven optimal");
      least =
          Math.min(least, ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start);
    }
    return least / 1e6;
  }

  private static Supplier<Solution> versions(int versions, int keep) {
    VersionsProblem problem =
        new VersionsProblem(frequency(1, versions)[0], Link.of(versions), STEP, keep);
    return () -> VersionsSolver.solve(problem);
  }

  private static Supplier<Solution> path(int nodes, int versions) {
    PathProblem problem = new PathProblem(frequency(nodes, versions), links(nodes, 100), STEP);
    return () -> PathSolver.solve(problem);
  }

  private static Supplier<Solution> proxies(int nodes, int objects) {
    List<ProxiesProblem.Item> items =
        Stream.generate(() -> new ProxiesProblem.Item(new int[] {0}, STEP, frequency(nodes, 5)))
            .limit(objects)
            .toList();
    Tree chain = new Tree(IntStream.range(-1, nodes - 1).toArray());
    ProxiesProblem problem =
        new ProxiesProblem(chain, links(nodes, 5), items, new ProxiesProblem.Count(30));
    return () -> ProxiesSolver.solve(problem);
  }

  private static List<Link> links(int nodes, double cost) {
    return Collections.nCopies(nodes, Link.of(cost));
  }

  private static double[][] frequency(int nodes, int versions) {
    return Stream.generate(() -> RANDOM.ints(versions, 0, 30).asDoubleStream().toArray())
        .limit(nodes)
        .toArray(double[][]::new);
  }

  private static void check(boolean holds, String complaint) {
    if (!holds) {
      throw new IllegalStateException(complaint);
    }
  }
}
