package io.whittle.placement.solver;

/** Solves a {@link PathProblem}. */
public final class PathSolver {
  private PathSolver() {}

  public static Solution solve(PathProblem problem) {
    if (BlockRecurrence.fits(problem) && BlockRecurrence.nearestIsCheapest(problem)) {
      int[] kept = new BlockRecurrence(problem).solve();
      return new Solution(kept, problem.cost(kept), true);
    }
    int[] start = problem.mostRequested();
    int[] same = problem.sameVersion();
    start = problem.cost(same) < problem.cost(start) ? same : start;
    if (!PathSearch.fits(problem)) {
      return new Solution(start, problem.cost(start), problem.cost(start) == 0);
    }
    return new PathSearch(problem, start).solve();
  }
}
