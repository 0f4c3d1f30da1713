package io.whittle.placement.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Holds each solver against every possible plan, priced straight from the definition. */
class ExhaustiveSearchTest {
  @Property(tries = 600, seed = "1")
  void versions(@ForAll long seed, @ForAll boolean constant) {
    RandomCosts costs = new RandomCosts(new Random(seed), constant);
    int versions = 1 + costs.random().nextInt(10);
    int keep = costs.random().nextInt(versions + 1);
    double[][] frequency = costs.frequency(1, versions);
    List<Link> links = costs.links(1, versions);
    Transcode transcode = costs.transcode(versions);
    ToDoubleFunction<int[]> cost =
        kept -> cost(new int[] {Tree.ORIGIN}, links, transcode, frequency, node -> kept);

    Solution solution =
        VersionsSolver.solve(new VersionsProblem(frequency[0], links.get(0), transcode, keep));

    assertThat(solution.choices()).hasSize(keep).doesNotHaveDuplicates().isSorted();
    assertLeast(solution, subsets(versions).filter(kept -> kept.length == keep), cost);
  }

  @Property(tries = 500, seed = "2")
  void path(@ForAll long seed, @ForAll boolean constant) {
    RandomCosts costs = new RandomCosts(new Random(seed), constant);
    int nodes = 1 + costs.random().nextInt(6);
    int versions = 1 + costs.random().nextInt(4);
    PathProblem problem = path(costs, nodes, versions);
    int[] parents = IntStream.range(-1, nodes - 1).toArray();

    assertLeast(
        PathSolver.solve(problem),
        assignments(nodes, versions),
        kept ->
            cost(
                parents,
                problem.links(),
                problem.transcode(),
                problem.frequency(),
                node -> new int[] {kept[node]}));
  }

  /** Long enough that the first pass must cut, so the answer rests on the tightened bound. */
  @Property(tries = 12, seed = "3")
  void longerPath(@ForAll long seed, @ForAll boolean constant) {
    PathProblem problem = path(new RandomCosts(new Random(seed), constant), 7, 6);

    assertLeast(PathSolver.solve(problem), assignments(7, 6), problem::cost);
  }

  @Property(tries = 20, seed = "4")
  void bothPathMethodsAgreeWhereLinksAreDear(@ForAll long seed) {
    RandomCosts costs = new RandomCosts(new Random(seed), true);
    List<Link> links = costs.random().ints(20, 6, 12).mapToObj(Link::of).toList();
    PathProblem problem = new PathProblem(costs.frequency(20, 7), links, new Transcode.Linear(1));

    Solution searched = new PathSearch(problem, problem.mostRequested()).solve();

    assertThat(BlockRecurrence.nearestIsCheapest(problem)).isTrue();
    assertThat(searched.optimal()).isTrue();
    assertThat(searched.cost()).isEqualTo(problem.cost(new BlockRecurrence(problem).solve()));
  }

  @Property(tries = 600, seed = "5")
  void proxies(@ForAll long seed, @ForAll boolean constant, @ForAll boolean priced) {
    RandomCosts costs = new RandomCosts(new Random(seed), constant);
    Random random = costs.random();
    int nodes = 1 + random.nextInt(8);
    int versions = 1 + random.nextInt(4);
    int[] parents = costs.parents(nodes);
    List<Link> links = costs.links(nodes, versions);
    List<ProxiesProblem.Item> objects = new ArrayList<>();
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      int[] held = random.ints(constant || random.nextBoolean() ? 1 : nodes, 0, versions).toArray();
      objects.add(
          new ProxiesProblem.Item(
              held, costs.transcode(versions), costs.frequency(nodes, versions)));
    }
    int count = random.nextInt(nodes + 1);
    double price = priced ? random.nextInt(1500) : 0;
    ProxiesProblem.Budget budget =
        priced ? new ProxiesProblem.Price(price) : new ProxiesProblem.Count(count);

    Solution solution =
        ProxiesSolver.solve(new ProxiesProblem(new Tree(parents), links, objects, budget));

    assertThat(solution.choices()).doesNotHaveDuplicates().isSorted();
    assertThat(priced || solution.choices().length == count).isTrue();
    assertLeast(
        solution,
        subsets(nodes).filter(sites -> priced || sites.length == count),
        sites -> {
          double total = price * sites.length;
          for (ProxiesProblem.Item object : objects) {
            IntFunction<int[]> held =
                node -> Arrays.stream(sites).filter(at -> at == node).map(object::heldAt).toArray();
            total += cost(parents, links, object.transcode(), object.frequency(), held);
          }
          return total;
        });
  }

  private static PathProblem path(RandomCosts costs, int nodes, int versions) {
    return new PathProblem(
        costs.frequency(nodes, versions), costs.links(nodes, versions), costs.transcode(versions));
  }

  private static void assertLeast(
      Solution solution, Stream<int[]> plans, ToDoubleFunction<int[]> cost) {
    double least = plans.mapToDouble(cost).min().orElseThrow();
    assertThat(solution.optimal()).isTrue();
    assertThat(solution.cost()).isCloseTo(least, within(1e-6));
    assertThat(cost.applyAsDouble(solution.choices())).isCloseTo(least, within(1e-6));
  }

  private static double cost(
      int[] parents,
      List<Link> links,
      Transcode transcode,
      double[][] frequency,
      IntFunction<int[]> heldAt) {
    double total = 0;
    for (int node = 0; node < parents.length; node++) {
      for (int wanted = 0; wanted < frequency[node].length; wanted++) {
        double travelled = 0;
        double price = Double.POSITIVE_INFINITY;
        for (int above = node; above != Tree.ORIGIN; above = parents[above]) {
          for (int held : heldAt.apply(above)) {
            price = Math.min(price, travelled + transcode.cost(held, wanted));
          }
          travelled += links.get(above).cost(wanted);
        }
        total += frequency[node][wanted] * Math.min(price, travelled);
      }
    }
    return total;
  }

  private static Stream<int[]> subsets(int size) {
    return IntStream.range(0, 1 << size)
        .mapToObj(bits -> BitSet.valueOf(new long[] {bits}).stream().toArray());
  }

  private static Stream<int[]> assignments(int nodes, int versions) {
    return IntStream.range(0, (int) Math.pow(versions, nodes))
        .mapToObj(
            code ->
                IntStream.iterate(code, rest -> rest / versions)
                    .limit(nodes)
                    .map(rest -> rest % versions)
                    .toArray());
  }
}
