package io.whittle.placement.solver;

/** Solves a {@link ProxiesProblem}. */
public final class ProxiesSolver {
  private ProxiesSolver() {}

  public static Solution solve(ProxiesProblem problem) {
    SiteSavings savings = new SiteSavings(problem);
    boolean counted = problem.budget() instanceof ProxiesProblem.Count;
    int[] sites;
    boolean optimal;
    if (NearestProxyProgram.fits(problem, savings.columns())) {
      sites = new NearestProxyProgram(problem, savings).solve();
      optimal = savings.nearestIsCheapest();
    } else {
      sites = problem.busiest(counted ? problem.mostProxies() : 0);
      optimal = false;
    }
    if (!optimal) {
      SubsetSearch.Found found =
          SubsetSearch.run(savings, problem.mostProxies(), problem.price(), sites);
      sites = found.copies();
      optimal = found.optimal();
    }
    if (counted) {
      sites = Ranking.fill(sites, problem.requestsByNode(), problem.mostProxies());
    }
    return new Solution(sites, problem.cost(sites), optimal);
  }
}
