package io.whittle.placement.solver;

/**
 * The recurrence of Li, Shen, Chin and Zhang, in O(n³m²). It serves each request from the nearest
 * able copy, so it is exact only where {@link #nearestIsCheapest}.
 *
 * <p>Think of a grid with a row for each node and a column for each version; row 0 is the origin. A
 * block is the rows from {@code top} to before {@code end} and the columns from {@code first} on.
 * It is served from its corner, the copy of version {@code held} in row {@code top}, except where
 * copies inside it take over. If its first column has such a copy, the highest one divides the
 * block: what lies above it stays with the corner, and it becomes the corner of the rest.
 */
final class BlockRecurrence {
  private static final long MAX_BLOCKS = 16_000_000;
  private static final int UNDIVIDED = 0;

  private final PathProblem problem;
  private final int rows;
  private final int versions;
  private final Link[] toOrigin;

  /** By top, held and first; then by end. */
  private final double[][][][] cost;

  private final int[][][][] division;

  BlockRecurrence(PathProblem problem) {
    this.problem = problem;
    this.rows = problem.nodes() + 1;
    this.versions = problem.versions();
    this.toOrigin = problem.linksToOrigin();
    this.cost = new double[rows][versions][versions + 1][];
    this.division = new int[rows][versions][versions][];
  }

  static boolean fits(PathProblem problem) {
    double blocks = Math.pow((problem.nodes() + 4.0) * problem.versions(), 2);
    return blocks <= MAX_BLOCKS && blocks * problem.nodes() / 12 <= Effort.LIMIT;
  }

  /** Whether each version makes all poorer ones and no other, for no more than any link costs. */
  static boolean nearestIsCheapest(PathProblem problem) {
    for (int to = 0; to < problem.versions(); to++) {
      double cheapestLink = Double.POSITIVE_INFINITY;
      for (Link link : problem.links()) {
        cheapestLink = Math.min(cheapestLink, link.cost(to));
      }
      for (int from = 0; from < problem.versions(); from++) {
        double transcode = problem.transcode().cost(from, to);
        if (from <= to ? transcode > cheapestLink : transcode != Transcode.CANNOT) {
          return false;
        }
      }
    }
    return true;
  }

  int[] solve() {
    for (int top = rows - 1; top >= 0; top--) {
      for (int held = 0; held < (top == 0 ? 1 : versions); held++) {
        cost[top][held][versions] = new double[rows + 1];
        for (int first = versions - 1; first >= held; first--) {
          solveBlocks(top, held, first);
        }
      }
    }
    // A node that no block needs may keep anything: one more copy never raises a price.
    int[] kept = problem.mostRequested();
    collect(0, 0, 0, rows, kept);
    return kept;
  }

  private void solveBlocks(int top, int held, int first) {
    double[] rest = cost[top][held][first + 1];
    double[] undivided = new double[rows + 1];
    double column = 0;
    for (int end = top + 1; end <= rows; end++) {
      column += servedFromCorner(top, held, end - 1, first);
      undivided[end] = column + rest[end];
    }
    double[] least = undivided.clone();
    int[] dividedAt = new int[rows + 1];
    for (int row = top + 1; row < rows; row++) {
      double[] below = cost[row][first][first];
      for (int end = row + 1; end <= rows; end++) {
        if (undivided[row] + below[end] < least[end]) {
          least[end] = undivided[row] + below[end];
          dividedAt[end] = row;
        }
      }
    }
    cost[top][held][first] = least;
    division[top][held][first] = dividedAt;
  }

  private double servedFromCorner(int top, int held, int row, int version) {
    if (row == 0) {
      return 0;
    }
    double price = toOrigin[row - 1].cost(version);
    if (top > 0) {
      price += problem.transcode().cost(held, version) - toOrigin[top - 1].cost(version);
    }
    return problem.frequency()[row - 1][version] * price;
  }

  private void collect(int top, int held, int first, int end, int[] kept) {
    int stillServed = end;
    for (int column = first; column < versions; column++) {
      int row = division[top][held][column][stillServed];
      if (row != UNDIVIDED) {
        kept[row - 1] = column;
        collect(row, column, column, stillServed, kept);
        stillServed = row;
      }
    }
  }
}
