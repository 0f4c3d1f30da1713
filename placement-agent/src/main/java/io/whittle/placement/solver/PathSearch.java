package io.whittle.placement.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The exact method for a path with costs of any shape: a dynamic program down the chain, whose
 * state is the best price of each version. A price is kept as a saving against the origin, which
 * stays the same from node to node.
 *
 * <p>A state is dropped when another dominates it, or when {@link SavingsBound} shows that it
 * cannot beat the best plan so far. A pass keeps only so many states for each node. The passes
 * widen, each with a better plan to beat, and the first that never had to cut is a proof.
 */
final class PathSearch {
  private static final int MAX_CELLS = 5_000;
  private static final int MAX_OFFERS = 4_000_000;
  private static final int MAX_PRICES_PER_NODE = 1 << 19;
  private static final int FIRST_WIDTH = 4;
  private static final int WIDENING = 6;
  private static final int MAX_TIGHTENING = 400;

  /** A promise must beat the best plan by more than rounding could explain. */
  private static final double MARGIN = 1 + 1e-13;

  /** Comparing all pairs would cost more than it prunes, so only the most promising dominate. */
  private static final int LEADERS = 16;

  private static final int STEPS_PER_STATE = 60;

  private record Trail(int version, @Nullable Trail above) {}

  private record State(double[] savings, double saved, double promise, @Nullable Trail trail) {}

  private record Prices(double[] savings) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Prices prices && Arrays.equals(savings, prices.savings);
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (double saving : savings) {
        hash = Long.rotateLeft(hash ^ Double.doubleToLongBits(saving), 29) * 0x9E3779B97F4A7C15L;
      }
      return Long.hashCode(hash);
    }
  }

  private final PathProblem problem;
  private final Effort effort = new Effort();

  /** What a copy saves: by its node, its version and the wanted version. */
  private final double[][][] offers;

  private final SavingsBound bound;
  private int[] best;
  private double bestSaved;
  private boolean cut;

  PathSearch(PathProblem problem, int[] start) {
    this.problem = problem;
    this.offers = offers(problem);
    this.bound = new SavingsBound(problem.frequency(), offers, start, effort);
    this.best = start;
    int[] nothing = new int[problem.nodes()];
    Arrays.fill(nothing, PathProblem.NOTHING);
    this.bestSaved = problem.cost(nothing) - problem.cost(start);
  }

  static boolean fits(PathProblem problem) {
    long cells = (long) problem.nodes() * problem.versions();
    return cells <= MAX_CELLS && cells * problem.versions() <= MAX_OFFERS;
  }

  Solution solve() {
    int widest = MAX_PRICES_PER_NODE / problem.versions();
    int width = FIRST_WIDTH;
    pass(width);
    while (cut && width < widest && !effort.exhausted()) {
      width = Math.min(widest, width * WIDENING);
      bound.tighten(bestSaved, Math.min(MAX_TIGHTENING, width));
      pass(width);
    }
    return new Solution(best, problem.cost(best), !cut);
  }

  private void pass(int width) {
    cut = false;
    List<State> states = List.of(new State(new double[problem.versions()], 0, 0, null));
    for (int node = 0; node < problem.nodes(); node++) {
      states = successors(states, node, effort.exhausted() ? 1 : width);
    }
    for (State state : states) {
      if (state.saved() > bestSaved) {
        bestSaved = state.saved();
        best = new int[problem.nodes()];
        int node = best.length;
        for (Trail trail = state.trail(); trail != null; trail = trail.above()) {
          best[--node] = trail.version();
        }
      }
    }
  }

  private List<State> successors(List<State> states, int node, int width) {
    Map<Prices, State> next = new HashMap<>();
    for (State state : states) {
      for (int version = 0; version < problem.versions(); version++) {
        State successor = keep(state, node, version);
        if (successor.promise() > bestSaved * MARGIN) {
          next.merge(new Prices(successor.savings()), successor, PathSearch::better);
        }
      }
      if (next.size() > 2 * width) {
        List<State> survivors = prune(next.values(), width);
        next.clear();
        survivors.forEach(survivor -> next.put(new Prices(survivor.savings()), survivor));
      }
    }
    return prune(next.values(), width);
  }

  private static State better(State one, State other) {
    return other.saved() > one.saved() ? other : one;
  }

  private State keep(State state, int node, int kept) {
    double[] savings = new double[problem.versions()];
    double saved = state.saved();
    for (int version = 0; version < savings.length; version++) {
      savings[version] = Math.max(state.savings()[version], offers[node][kept][version]);
      saved += problem.frequency()[node][version] * savings[version];
    }
    effort.spend(STEPS_PER_STATE + 4L * savings.length);
    double promise = saved + bound.below(node, savings);
    return new State(savings, saved, promise, new Trail(kept, state.trail()));
  }

  private List<State> prune(Collection<State> states, int width) {
    List<State> ranked = new ArrayList<>(states);
    ranked.sort(Comparator.comparingDouble(State::promise).reversed());
    effort.spend(8L * STEPS_PER_STATE * ranked.size());
    List<State> survivors = new ArrayList<>();
    for (State state : ranked) {
      if (!dominated(state, survivors)) {
        if (survivors.size() == width) {
          cut = true;
          break;
        }
        survivors.add(state);
      }
    }
    return survivors;
  }

  private static boolean dominated(State state, List<State> ranked) {
    for (int rank = 0; rank < Math.min(LEADERS, ranked.size()); rank++) {
      State leader = ranked.get(rank);
      boolean noWorse = leader.saved() >= state.saved();
      for (int version = 0; noWorse && version < state.savings().length; version++) {
        noWorse = leader.savings()[version] >= state.savings()[version];
      }
      if (noWorse) {
        return true;
      }
    }
    return false;
  }

  private static double[][][] offers(PathProblem problem) {
    Link[] toOrigin = problem.linksToOrigin();
    double[][][] offers = new double[problem.nodes()][problem.versions()][problem.versions()];
    for (int node = 0; node < offers.length; node++) {
      for (int kept = 0; kept < problem.versions(); kept++) {
        for (int wanted = 0; wanted < problem.versions(); wanted++) {
          double saving = toOrigin[node].cost(wanted) - problem.transcode().cost(kept, wanted);
          offers[node][kept][wanted] = Math.max(0, saving);
        }
      }
    }
    return offers;
  }
}
