package io.whittle.placement.solver;

/**
 * What a proxy at each site saves against the origin. The links below the site are paid either way,
 * so the saving for one request is the same from every node under it. All versions of all objects
 * lie side by side in one row for each node.
 */
final class SiteSavings implements SubsetSearch.Market {
  private final Tree tree;
  private final int columns;
  private final double[][] frequency;
  private final double[][] perRequest;

  SiteSavings(ProxiesProblem problem) {
    tree = problem.tree();
    columns = problem.objects().stream().mapToInt(ProxiesProblem.Item::versions).sum();
    frequency = new double[tree.size()][columns];
    perRequest = new double[tree.size()][columns];
    Link[] toOrigin = problem.links().toArray(Link[]::new);
    for (int node : tree.topDown()) {
      if (tree.parent(node) != Tree.ORIGIN) {
        toOrigin[node] = toOrigin[node].plus(toOrigin[tree.parent(node)]);
      }
      int column = 0;
      for (ProxiesProblem.Item object : problem.objects()) {
        for (int version = 0; version < object.versions(); version++, column++) {
          double transcode = object.transcode().cost(object.heldAt(node), version);
          frequency[node][column] = object.frequency()[node][version];
          perRequest[node][column] = Math.max(0, toOrigin[node].cost(version) - transcode);
        }
      }
    }
  }

  int columns() {
    return columns;
  }

  /** What the requests of {@code node} save when a proxy at {@code site} serves them. */
  double of(int node, int site) {
    double[] requests = frequency[node];
    double[] savings = perRequest[site];
    double total = 0;
    for (int column = 0; column < columns; column++) {
      total += requests[column] * savings[column];
    }
    return total;
  }

  /** Always so when every proxy holds the same version of an object. */
  boolean nearestIsCheapest() {
    for (int node = 0; node < tree.size(); node++) {
      int parent = tree.parent(node);
      for (int column = 0; parent != Tree.ORIGIN && column < columns; column++) {
        if (perRequest[node][column] < perRequest[parent][column]) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public int copies() {
    return tree.size();
  }

  @Override
  public int demands() {
    return tree.size() * columns;
  }

  @Override
  public void offers(int site, SubsetSearch.Offers offers) {
    for (int node : tree.subtree(site)) {
      for (int column = 0; column < columns; column++) {
        offers.offer(node * columns + column, frequency[node][column] * perRequest[site][column]);
      }
    }
  }
}
