package io.whittle.placement.solver;

import java.util.Arrays;

/**
 * What it costs to carry a version over one link.
 *
 * @param costs one number for all versions, or one for each
 */
public record Link(double[] costs) {
  public static Link of(double cost) {
    return new Link(new double[] {cost});
  }

  public double cost(int version) {
    return costs[costs.length == 1 ? 0 : version];
  }

  boolean isConstant() {
    return Arrays.stream(costs).allMatch(cost -> cost == costs[0]);
  }

  /** This link and another, one after the other. */
  Link plus(Link other) {
    double[] sum = new double[Math.max(costs.length, other.costs.length)];
    Arrays.setAll(sum, version -> cost(version) + other.cost(version));
    return new Link(sum);
  }
}
