package io.whittle.placement.solver;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Sites proxies on a tree when each request goes to the nearest proxy above it: a dynamic program
 * over (node, nearest proxy above, count). For n nodes of depth h it takes O(n h (objects ·
 * versions + K²)), and the K² is K on a chain.
 *
 * <p>A table gives the most that a subtree saves with at most so many proxies. Under a price a
 * proxy uses up no count, so each table has one entry.
 */
final class NearestProxyProgram {
  private static final long MAX_ENTRIES = 20_000_000;
  private static final int ENTRIES_PER_TABLE = 4;

  private record Visit(int node, int proxyAbove, int count) {}

  private final Tree tree;
  private final SiteSavings savings;
  private final double price;
  private final int countPerProxy;
  private final int most;

  /** By node, then by the depth of the nearest proxy above it (0 for none), then by count. */
  private final double[][][] tables;

  NearestProxyProgram(ProxiesProblem problem, SiteSavings savings) {
    this.tree = problem.tree();
    this.savings = savings;
    this.price = problem.price();
    this.countPerProxy = problem.budget() instanceof ProxiesProblem.Count ? 1 : 0;
    this.most = countPerProxy * problem.mostProxies();
    this.tables = new double[tree.size()][][];
  }

  static boolean fits(ProxiesProblem problem, int columns) {
    Tree tree = problem.tree();
    int most = problem.budget() instanceof ProxiesProblem.Count ? problem.mostProxies() : 0;
    double entries = 0;
    double steps = 0;
    for (int node = 0; node < tree.size(); node++) {
      int counts = Math.min(most, tree.subtreeSize(node)) + 1;
      int parent = tree.parent(node);
      int siblings = parent == Tree.ORIGIN ? tree.size() : tree.subtreeSize(parent) - 1;
      int merged = Math.min(most, siblings - tree.subtreeSize(node)) + 1;
      entries += (double) tree.depth(node) * (counts + ENTRIES_PER_TABLE) + merged;
      steps += tree.depth(node) * (columns + (double) counts * merged);
    }
    return entries <= MAX_ENTRIES && steps <= 2 * Effort.LIMIT;
  }

  /** The sites, in rising order. */
  int[] solve() {
    int[] order = tree.topDown();
    for (int position = order.length - 1; position >= 0; position--) {
      fillTables(order[position]);
    }
    List<Integer> sites = new ArrayList<>();
    Deque<Visit> visits = new ArrayDeque<>();
    share(Tree.ORIGIN, Tree.ORIGIN, most, visits);
    while (!visits.isEmpty()) {
      Visit visit = visits.pop();
      int node = visit.node();
      if (at(withProxy(node), visit.count())
          > at(without(node, visit.proxyAbove()), visit.count())) {
        sites.add(node);
        share(node, node, visit.count() - countPerProxy, visits);
      } else {
        share(node, visit.proxyAbove(), visit.count(), visits);
      }
    }
    return sites.stream().mapToInt(Integer::intValue).sorted().toArray();
  }

  private void fillTables(int node) {
    double[] withProxy = withProxy(node);
    tables[node] = new double[tree.depth(node)][];
    int above = node;
    do {
      above = tree.parent(above);
      double[] without = without(node, above);
      double[] table = new double[withProxy.length];
      Arrays.setAll(table, count -> Math.max(withProxy[count], at(without, count)));
      tables[node][depthOf(above)] = table;
    } while (above != Tree.ORIGIN);
  }

  private double[] withProxy(int node) {
    double[] below = children(node, node);
    double own = savings.of(node, node) - price;
    double[] table = new double[Math.min(most + 1, below.length + countPerProxy)];
    Arrays.setAll(
        table,
        count ->
            count < countPerProxy ? Double.NEGATIVE_INFINITY : own + below[count - countPerProxy]);
    return table;
  }

  private double[] without(int node, int proxyAbove) {
    double[] below = children(node, proxyAbove);
    double own = proxyAbove == Tree.ORIGIN ? 0 : savings.of(node, proxyAbove);
    return Arrays.stream(below).map(saving -> saving + own).toArray();
  }

  private double[] children(int node, int proxy) {
    double[] merged = {0};
    for (int child : tree.children(node)) {
      merged = merge(merged, tables[child][depthOf(proxy)]);
    }
    return merged;
  }

  private double[] merge(double[] one, double[] other) {
    double[] merged = new double[Math.min(most + 1, one.length + other.length - 1)];
    for (int first = 0; first < one.length; first++) {
      for (int second = 0; second < other.length && first + second < merged.length; second++) {
        merged[first + second] = Math.max(merged[first + second], one[first] + other[second]);
      }
    }
    return merged;
  }

  /** Splits a count among a node's children in the way that gave their merged table. */
  private void share(int node, int proxy, int count, Deque<Visit> visits) {
    List<Integer> children = tree.children(node);
    double[][] before = new double[children.size() + 1][];
    before[0] = new double[] {0};
    for (int index = 0; index < children.size(); index++) {
      before[index + 1] = merge(before[index], tables[children.get(index)][depthOf(proxy)]);
    }
    int left = count;
    for (int index = children.size() - 1; index >= 0; index--) {
      double[] table = tables[children.get(index)][depthOf(proxy)];
      double[] totals = new double[Math.min(left + 1, table.length)];
      for (int given = 0; given < totals.length; given++) {
        totals[given] = table[given] + at(before[index], left - given);
      }
      int given = Ranking.indexOfMax(totals);
      visits.push(new Visit(children.get(index), proxy, given));
      left -= given;
    }
  }

  private int depthOf(int proxy) {
    return proxy == Tree.ORIGIN ? 0 : tree.depth(proxy);
  }

  private static double at(double[] table, int count) {
    return table[Math.min(count, table.length - 1)];
  }
}
