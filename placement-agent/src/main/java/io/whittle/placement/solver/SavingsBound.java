package io.whittle.placement.solver;

import java.util.Arrays;

/**
 * An upper bound on what the rest of a chain can still save, by Lagrangian relaxation.
 *
 * <p>Grant each request some saving for nothing. Whatever the plan, the request saves at most its
 * grant plus the excess over that grant of every chosen copy above it. In that sum the nodes no
 * longer depend on each other, so each simply takes its best version. Any grants give a valid
 * bound; subgradient steps move them toward the tightest.
 */
final class SavingsBound {
  private static final int PATIENCE = 10;

  private final double[][] frequency;
  private final double[][][] offers;
  private final Effort effort;
  private final int nodes;
  private final int versions;
  private double[][] grants;

  /** The best excess of each node, and the version that has it. */
  private final double[] excess;

  private final int[] favourite;

  /** From each node down: the bound when nothing is kept above, and the least grant by version. */
  private final double[] boundFrom;

  private final double[][] leastGrantFrom;

  /** The first grants are what each request saves under {@code plan}. */
  SavingsBound(double[][] frequency, double[][][] offers, int[] plan, Effort effort) {
    this.frequency = frequency;
    this.offers = offers;
    this.effort = effort;
    nodes = frequency.length;
    versions = frequency[0].length;
    excess = new double[nodes];
    favourite = new int[nodes];
    boundFrom = new double[nodes + 1];
    leastGrantFrom = new double[nodes + 1][versions];
    Arrays.fill(leastGrantFrom[nodes], Double.POSITIVE_INFINITY);
    grants = new double[nodes][versions];
    for (int node = 0; node < nodes; node++) {
      for (int version = 0; version < versions; version++) {
        double above = node == 0 ? 0 : grants[node - 1][version];
        grants[node][version] = Math.max(above, offers[node][plan[node]][version]);
      }
    }
    evaluate();
  }

  /** The most that the nodes below {@code node} can save, given the savings that reach them. */
  double below(int node, double[] savings) {
    double bound = boundFrom[node + 1];
    for (int version = 0; version < versions; version++) {
      int lower = node + 1;
      for (; leastGrantFrom[lower][version] < savings[version]; lower++) {
        double over = savings[version] - grants[lower][version];
        bound += over > 0 ? frequency[lower][version] * over : 0;
      }
      effort.spend(2L * (lower - node));
    }
    return bound;
  }

  /** Lowers the bound toward {@code reached}, which some plan is known to save. */
  void tighten(double reached, int mostSteps) {
    double[][] tightest = grants;
    double least = boundFrom[0];
    double pace = 1;
    int sinceBetter = 0;
    long steps = Math.min(mostSteps, Effort.LIMIT / 8 / stepsPerEvaluation());
    for (int step = 0; step < steps && least > reached; step++) {
      grants = moved(pace * (boundFrom[0] - reached));
      evaluate();
      if (boundFrom[0] < least) {
        least = boundFrom[0];
        tightest = grants;
        sinceBetter = 0;
      } else if (++sinceBetter % PATIENCE == 0) {
        pace /= 2;
      }
    }
    grants = tightest;
    evaluate();
  }

  /** Raises the grant of a request that several copies claim; lowers it where none does. */
  private double[][] moved(double distance) {
    double[][] moved = new double[nodes][versions];
    double norm = 0;
    for (int node = 0; node < nodes; node++) {
      for (int version = 0; version < versions; version++) {
        int surplus = grants[node][version] > 0 ? -1 : 0;
        int claims = 0;
        for (int above = 0; above <= node; above++) {
          claims += offers[above][favourite[above]][version] > grants[node][version] ? 1 : 0;
        }
        surplus = Math.max(surplus, claims - 1);
        moved[node][version] = frequency[node][version] > 0 ? surplus : 0;
        norm += frequency[node][version] * surplus * surplus;
      }
    }
    double stride = norm == 0 ? 0 : distance / norm;
    for (int node = 0; node < nodes; node++) {
      for (int version = 0; version < versions; version++) {
        moved[node][version] = Math.max(0, grants[node][version] + stride * moved[node][version]);
      }
    }
    return moved;
  }

  private void evaluate() {
    effort.spend(stepsPerEvaluation());
    for (int node = nodes - 1; node >= 0; node--) {
      excess[node] = -1;
      for (int kept = 0; kept < versions; kept++) {
        double amount = excessOf(node, offers[node][kept]);
        if (amount > excess[node]) {
          excess[node] = amount;
          favourite[node] = kept;
        }
      }
      boundFrom[node] = boundFrom[node + 1] + excess[node];
      for (int version = 0; version < versions; version++) {
        boundFrom[node] += frequency[node][version] * grants[node][version];
        double grant = frequency[node][version] > 0 ? grants[node][version] : Double.MAX_VALUE;
        leastGrantFrom[node][version] = Math.min(grant, leastGrantFrom[node + 1][version]);
      }
    }
  }

  private double excessOf(int node, double[] offer) {
    double amount = 0;
    for (int lower = node; lower < nodes; lower++) {
      for (int version = 0; version < versions; version++) {
        double over = offer[version] - grants[lower][version];
        amount += over > 0 ? frequency[lower][version] * over : 0;
      }
    }
    return amount;
  }

  private long stepsPerEvaluation() {
    return (long) nodes * nodes * versions * versions;
  }
}
