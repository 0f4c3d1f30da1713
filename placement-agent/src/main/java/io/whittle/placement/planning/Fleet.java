package io.whittle.placement.planning;

import io.whittle.config.Version;
import io.whittle.placement.demand.Forecast;
import io.whittle.placement.solver.Transcode;
import io.whittle.placement.solver.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The reporting nodes as a tree, with each resource's figures gathered from all of them. */
final class Fleet {
  private final List<NodeReport> reports;
  private final Tree tree;

  /** The same resource at several nodes. */
  record Shared(ResourceDemand merged, List<Local> locals) {}

  /** A resource as one node reported it. */
  record Local(int node, ResourceDemand demand) {
    /** The node's rates for the given versions. */
    double[] rates(List<Version> versions) {
      if (versions.equals(demand.versions())) {
        return demand.rates();
      }
      double[] rates = new double[versions.size()];
      for (int index = 0; index < rates.length; index++) {
        int own = demand.versions().indexOf(versions.get(index));
        rates[index] = own < 0 ? 0 : demand.rates()[own];
      }
      return rates;
    }
  }

  Fleet(List<NodeReport> reports) {
    this.reports = reports;
    this.tree = new Tree(parents(reports));
  }

  Tree tree() {
    return tree;
  }

  NodeReport report(int node) {
    return reports.get(node);
  }

  Stream<Shared> resources() {
    if (reports.size() == 1) {
      return reports.get(0).resources().stream()
          .map(demand -> new Shared(demand, List.of(new Local(0, demand))));
    }
    Map<Long, List<Local>> byResource = new LinkedHashMap<>();
    for (int node : tree.topDown()) {
      for (ResourceDemand demand : reports.get(node).resources()) {
        byResource
            .computeIfAbsent(demand.resource(), unused -> new ArrayList<>(1))
            .add(new Local(node, demand));
      }
    }
    return byResource.values().stream().map(locals -> new Shared(merge(locals), locals));
  }

  /** A node whose parent is silent, or would close a cycle, hangs from the origin. */
  private static int[] parents(List<NodeReport> reports) {
    List<String> names = reports.stream().map(NodeReport::node).toList();
    int[] parents = new int[names.size()];
    Arrays.fill(parents, Tree.ORIGIN);
    for (int node = 0; node < parents.length; node++) {
      String name = reports.get(node).uplink().parent();
      int parent = name == null || !names.contains(name) ? Tree.ORIGIN : names.indexOf(name);
      int above = parent;
      while (above != Tree.ORIGIN && above != node) {
        above = parents[above];
      }
      parents[node] = above == node ? Tree.ORIGIN : parent;
    }
    return parents;
  }

  /** Rates add up. For sizes and costs the highest node that knows them is believed. */
  private static ResourceDemand merge(List<Local> locals) {
    ResourceDemand highest = locals.get(0).demand();
    if (locals.size() == 1) {
      return highest;
    }
    List<Version> versions = mostWanted(locals);
    int count = versions.size();
    double[] rates = new double[count];
    long[] bytes = new long[count];
    double[][] transcode = new double[count][count];
    Arrays.stream(transcode).forEach(row -> Arrays.fill(row, Transcode.CANNOT));
    for (int index = locals.size() - 1; index >= 0; index--) {
      ResourceDemand demand = locals.get(index).demand();
      int[] own = versions.stream().mapToInt(demand.versions()::indexOf).toArray();
      for (int from = 0; from < count; from++) {
        if (own[from] >= 0) {
          rates[from] += demand.rates()[own[from]];
          bytes[from] = demand.bytes()[own[from]];
          copyKnown(demand.transcodeMillis()[own[from]], own, transcode[from]);
        }
      }
    }
    return new ResourceDemand(
        highest.resource(), versions, rates, bytes, highest.fetchMillis(), transcode);
  }

  private static void copyKnown(double[] source, int[] places, double[] target) {
    Arrays.setAll(target, index -> places[index] < 0 ? target[index] : source[places[index]]);
  }

  private static List<Version> mostWanted(List<Local> locals) {
    Map<Version, Double> rates = new LinkedHashMap<>();
    rates.put(Version.ORIGINAL, Double.POSITIVE_INFINITY);
    for (Local local : locals) {
      List<Version> versions = local.demand().versions();
      for (int index = 0; index < versions.size(); index++) {
        rates.merge(versions.get(index), local.demand().rates()[index], Double::sum);
      }
    }
    return rates.entrySet().stream()
        .sorted(Map.Entry.<Version, Double>comparingByValue().reversed())
        .limit(Forecast.MOST_VERSIONS)
        .map(Map.Entry::getKey)
        .toList();
  }
}
