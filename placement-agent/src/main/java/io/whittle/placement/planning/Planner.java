package io.whittle.placement.planning;

import io.whittle.placement.solver.Tree;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Plans for one node or for a tree of them.
 *
 * <p>Where a resource passes through several tiers, the path solver first gives each tier one
 * version. Then each node, from the edges up, fills its budget: a knapsack chooses among the best
 * sets of each resource, priced against what the tiers above hold. Demand that a node does not
 * serve goes on to its parent.
 */
public final class Planner {
  private final Fleet fleet;
  private final List<List<Stop>> stopsByNode;

  private Planner(List<NodeReport> reports) {
    fleet = new Fleet(reports);
    stopsByNode = reports.stream().<List<Stop>>map(report -> new ArrayList<>()).toList();
  }

  /** A plan for each reporting node, by its name. */
  public static Map<String, Plan> plan(List<NodeReport> reports, String planner, Instant now) {
    return new Planner(reports).plan(planner, now);
  }

  private Map<String, Plan> plan(String planner, Instant now) {
    fleet.resources().forEach(this::route);
    int[] topDown = fleet.tree().topDown();
    for (int position = topDown.length - 1; position >= 0; position--) {
      fill(topDown[position]);
    }
    Map<String, Plan> plans = new TreeMap<>();
    for (int node : topDown) {
      List<Plan.Entry> entries = new ArrayList<>();
      stopsByNode.get(node).forEach(stop -> stop.entry().ifPresent(entries::add));
      entries.sort(Comparator.comparingDouble(entry -> -entry.saving()));
      plans.put(fleet.report(node).node(), new Plan(planner, now.toEpochMilli(), entries));
    }
    return plans;
  }

  private void route(Fleet.Shared resource) {
    Map<Integer, Stop> stops = new HashMap<>();
    for (Fleet.Local local : resource.locals()) {
      stopAt(local.node(), resource, stops).addDemand(local.rates(resource.merged().versions()));
    }
    stops.forEach(
        (node, stop) -> {
          if (fleet.tree().parent(node) == Tree.ORIGIN) {
            stop.assignTiers();
          }
        });
  }

  private Stop stopAt(int node, Fleet.Shared resource, Map<Integer, Stop> stops) {
    Stop stop = stops.get(node);
    if (stop == null) {
      int parent = fleet.tree().parent(node);
      stop =
          parent == Tree.ORIGIN
              ? new Stop(resource.merged(), null, linkToOrigin(node, resource))
              : new Stop(
                  resource.merged(), stopAt(parent, resource, stops), linkToParent(node, resource));
      stops.put(node, stop);
      stopsByNode.get(node).add(stop);
    }
    return stop;
  }

  /** An origin has only the original, so each version costs that fetch and a transcode. */
  private double[] linkToOrigin(int node, Fleet.Shared resource) {
    ResourceDemand merged = resource.merged();
    double fetchMillis = fleet.report(node).uplink().millis((double) merged.bytes()[0]);
    for (Fleet.Local local : resource.locals()) {
      fetchMillis = local.node() == node ? local.demand().fetchMillis() : fetchMillis;
    }
    double[] link = merged.transcodeMillis()[0].clone();
    for (int version = 0; version < link.length; version++) {
      link[version] += fetchMillis;
    }
    return link;
  }

  private double[] linkToParent(int node, Fleet.Shared resource) {
    Uplink uplink = fleet.report(node).uplink();
    return Arrays.stream(resource.merged().bytes()).mapToDouble(uplink::millis).toArray();
  }

  private void fill(int node) {
    List<Stop> stops = stopsByNode.get(node);
    List<Options> options = stops.stream().map(Stop::options).toList();
    int[] chosen = Knapsack.solve(options, fleet.report(node).budgetBytes());
    for (int index = 0; index < chosen.length; index++) {
      Options each = options.get(index);
      stops.get(index).hold(each.sets()[chosen[index]], each.savings()[chosen[index]]);
    }
  }
}
