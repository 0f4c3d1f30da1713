package io.whittle.simulator.placement;

import io.whittle.placement.solver.PathProblem;
import io.whittle.placement.solver.PathSolver;
import io.whittle.placement.solver.Transcode;
import io.whittle.simulator.report.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Which version each node of a route should keep: the path solver against SV, MV and RV. Each route
 * watches an hour of requests, places copies from its estimates, and is then measured under the
 * true rates.
 */
public record PathExperiment(
    List<Double> skews, List<Double> cachePercents, int routes, long seed) {
  private static final PaperCosts COSTS = new PaperCosts(1.5, 0.7, 6);
  private static final double WATCHED_SECONDS = 3600;

  private enum Scheme {
    SOLVER("solver"),
    SV("SV"),
    MV("MV"),
    RV("RV");

    private final String label;

    Scheme(String label) {
      this.label = label;
    }

    int[] choose(PathProblem problem, Random random) {
      return switch (this) {
        case SOLVER -> PathSolver.solve(problem).choices();
        case SV -> problem.sameVersion();
        case MV -> problem.mostRequested();
        case RV -> random.ints(problem.nodes(), 0, problem.versions()).toArray();
      };
    }
  }

  public Findings run(Progress progress) {
    List<Trial> trials = new ArrayList<>();
    for (int step = 0; step < skews.size(); step++) {
      // Each skew gets the same network, routes and object sizes.
      Random random = new Random(seed);
      Network network = new Network(COSTS, random);
      Tally[][] tallies = new Tally[cachePercents.size()][Scheme.values().length];
      Arrays.stream(tallies).forEach(row -> Arrays.setAll(row, scheme -> new Tally(COSTS)));
      for (int route = 0; route < routes; route++) {
        progress.update("Placing copies", (step + (double) route / routes) / skews.size());
        measureRoute(network, skews.get(step), new Random(random.nextLong()), tallies);
      }
      for (int size = 0; size < tallies.length; size++) {
        for (Scheme scheme : Scheme.values()) {
          Measures measures = tallies[size][scheme.ordinal()].measures();
          trials.add(
              new Trial(scheme.label, skews.get(step), cachePercents.get(size), 0, measures));
        }
      }
    }
    String method =
        ("Each of %s routes crosses a network of %s nodes to a server of 1,000 objects. Every node"
                + " on it keeps at most one of an object's five versions: the path solver's choice,"
                + " the same version at every node (SV), its own most requested (MV), or a random"
                + " one (RV). Cache sizes are shares of the server's bytes. Seed %s.")
            .formatted(routes, Network.NODES, seed);
    return new Findings("Versions along a path", method, trials);
  }

  private void measureRoute(Network network, double skew, Random random, Tally[][] tallies) {
    Routes route =
        network.toward(Network.metropolitanNode(random)).to(Network.metropolitanNode(random));
    Catalogue catalogue = Catalogue.draw(skew, random);
    List<PathProblem> problems = estimate(route, catalogue, random);
    for (Scheme scheme : Scheme.values()) {
      int[][] chosen =
          problems.stream().map(problem -> scheme.choose(problem, random)).toArray(int[][]::new);
      Admission admission = new Admission(problems, chosen, catalogue.sizes());
      for (int size = 0; size < tallies.length; size++) {
        int[][] held = admission.fill(Catalogue.OBJECTS * cachePercents.get(size) / 100);
        for (int object = 0; object < held.length; object++) {
          double popularity = catalogue.popularity().probability(object);
          double volume = popularity * catalogue.sizes()[object];
          tallies[size][scheme.ordinal()].add(route, held[object], popularity, volume);
        }
      }
    }
  }

  private static List<PathProblem> estimate(Routes route, Catalogue catalogue, Random random) {
    double[][][] rates = new double[Catalogue.OBJECTS][route.tree().size()][PaperCosts.VERSIONS];
    for (int node = 0; node < route.tree().size(); node++) {
      for (int version = 0; version < PaperCosts.VERSIONS; version++) {
        RecentRequests[] seen = watch(route.rates()[node][version], catalogue, random);
        for (int object = 0; object < seen.length; object++) {
          rates[object][node][version] = seen[object].rate(WATCHED_SECONDS);
        }
      }
    }
    Transcode transcode = COSTS.transcode();
    return Arrays.stream(rates)
        .map(each -> new PathProblem(each, route.links(), transcode))
        .toList();
  }

  private static RecentRequests[] watch(double rate, Catalogue catalogue, Random random) {
    RecentRequests[] seen = new RecentRequests[Catalogue.OBJECTS];
    Arrays.setAll(seen, object -> new RecentRequests());
    double time = random.nextExponential() / rate;
    for (; time < WATCHED_SECONDS; time += random.nextExponential() / rate) {
      seen[catalogue.popularity().next(random)].add(time);
    }
    return seen;
  }
}
