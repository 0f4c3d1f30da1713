package io.whittle.placement.solver;

import java.util.Arrays;

/** Solves a {@link VersionsProblem}. */
public final class VersionsSolver {
  private VersionsSolver() {}

  public static Solution solve(VersionsProblem problem) {
    int[] start = problem.mostRequested();
    if (problem.keep() == 0 || problem.cost(start) == 0) {
      return solution(problem, start, true);
    }
    if (problem.transcode() instanceof Transcode.Linear linear) {
      boolean constant = problem.link().isConstant();
      double link = constant ? problem.link().cost(0) : meanOf(problem.link());
      Ladder ladder = new Ladder(problem.frequency(), link, linear.step());
      boolean exact = ladder.canSolve(problem.keep());
      int[] kept = exact ? ladder.best(problem.keep()) : ladder.thinned(problem.keep());
      if (constant) {
        return solution(problem, kept, exact);
      }
      start = problem.cost(kept) < problem.cost(start) ? kept : start;
    }
    SubsetSearch.Found found = SubsetSearch.run(new Copies(problem), problem.keep(), 0, start);
    return solution(problem, found.copies(), found.optimal());
  }

  private static double meanOf(Link link) {
    return Arrays.stream(link.costs()).average().orElseThrow();
  }

  private static Solution solution(VersionsProblem problem, int[] chosen, boolean optimal) {
    int[] kept = Ranking.fill(chosen, problem.frequency(), problem.keep());
    return new Solution(kept, problem.cost(kept), optimal);
  }

  private record Copies(VersionsProblem problem) implements SubsetSearch.Market {
    @Override
    public int copies() {
      return problem.frequency().length;
    }

    @Override
    public int demands() {
      return copies();
    }

    @Override
    public void offers(int copy, SubsetSearch.Offers offers) {
      for (int version = 0; version < demands(); version++) {
        double saving = problem.link().cost(version) - problem.transcode().cost(copy, version);
        offers.offer(version, saving > 0 ? saving * problem.frequency()[version] : 0);
      }
    }
  }
}
