package io.whittle.simulator.placement;

import io.whittle.placement.solver.PathProblem;
import io.whittle.placement.solver.ProxiesProblem;
import io.whittle.placement.solver.ProxiesSolver;
import io.whittle.simulator.chance.Zipf;
import io.whittle.simulator.report.Figures;
import io.whittle.simulator.report.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * Where proxies should go: the solver's sites against random ones, on the routing tree of each
 * server. A proxy holds one random version of each of the most popular objects that fit.
 */
public record ProxiesExperiment(
    List<Integer> counts, double skew, double cachePercent, int servers, long seed) {
  private static final PaperCosts COSTS = new PaperCosts(0.45, 0.06, 26);

  /**
   * The objects of which proxies hold one version, or nothing. Costs are linear in rate and size,
   * so the solver can take them as one object.
   */
  private record Group(int held, double popularity, double volume) {}

  public Findings run(Progress progress) {
    Random random = new Random(seed);
    Network network = new Network(COSTS, random);
    Zipf serverPopularity = new Zipf(servers, skew);
    List<Tally> solved = counts.stream().map(count -> new Tally(COSTS)).toList();
    List<Tally> drawn = counts.stream().map(count -> new Tally(COSTS)).toList();
    for (int server = 0; server < servers; server++) {
      progress.update("Siting proxies", (double) server / servers);
      Routes routes = network.toward(Network.metropolitanNode(random));
      List<Group> groups = groups(serverPopularity.probability(server), random);
      int[] shuffled = random.ints(0, Network.NODES).distinct().limit(Network.NODES).toArray();
      for (int step = 0; step < counts.size(); step++) {
        measure(routes, groups, bestSites(routes, groups, counts.get(step)), solved.get(step));
        measure(routes, groups, Arrays.copyOf(shuffled, counts.get(step)), drawn.get(step));
      }
    }
    List<Trial> trials = new ArrayList<>();
    for (int step = 0; step < counts.size(); step++) {
      int count = counts.get(step);
      trials.add(new Trial("solver", skew, cachePercent, count, solved.get(step).measures()));
      trials.add(new Trial("random", skew, cachePercent, count, drawn.get(step).measures()));
    }
    String method =
        ("For each of %s servers of 1,000 objects, proxies are sited among %s nodes by the solver"
                + " or at random. A proxy holds one of the five versions of each of the most"
                + " popular objects that fit in %s%% of the server's bytes. Seed %s.")
            .formatted(servers, Network.NODES, Figures.brief(cachePercent), seed);
    return new Findings("Where proxies go", method, trials);
  }

  /** The most proxies that the network has room for. */
  public static int mostProxies() {
    return Network.NODES;
  }

  private List<Group> groups(double serverShare, Random random) {
    Catalogue catalogue = Catalogue.draw(skew, random);
    Map<Integer, Group> groups = new TreeMap<>();
    double room = Catalogue.OBJECTS * cachePercent / 100;
    for (int object = 0; object < Catalogue.OBJECTS; object++) {
      int version = random.nextInt(PaperCosts.VERSIONS);
      double size = catalogue.sizes()[object];
      boolean fits = size * PaperCosts.share(version) <= room;
      room -= fits ? size * PaperCosts.share(version) : 0;
      int held = fits ? version : PathProblem.NOTHING;
      double popularity = serverShare * catalogue.popularity().probability(object);
      Group before = groups.getOrDefault(held, new Group(held, 0, 0));
      groups.put(
          held,
          new Group(held, before.popularity() + popularity, before.volume() + popularity * size));
    }
    return List.copyOf(groups.values());
  }

  private static int[] bestSites(Routes routes, List<Group> groups, int count) {
    List<ProxiesProblem.Item> objects = new ArrayList<>();
    for (Group group : groups) {
      if (group.held() != PathProblem.NOTHING) {
        double[][] frequency =
            Arrays.stream(routes.rates())
                .map(rates -> Arrays.stream(rates).map(rate -> rate * group.volume()).toArray())
                .toArray(double[][]::new);
        objects.add(
            new ProxiesProblem.Item(new int[] {group.held()}, COSTS.transcode(), frequency));
      }
    }
    ProxiesProblem.Budget budget = new ProxiesProblem.Count(count);
    return ProxiesSolver.solve(new ProxiesProblem(routes.tree(), routes.links(), objects, budget))
        .choices();
  }

  private static void measure(Routes routes, List<Group> groups, int[] sites, Tally tally) {
    for (Group group : groups) {
      int[] held = new int[Network.NODES];
      Arrays.fill(held, PathProblem.NOTHING);
      Arrays.stream(sites).forEach(site -> held[site] = group.held());
      tally.add(routes, held, group.popularity(), group.volume());
    }
  }
}
