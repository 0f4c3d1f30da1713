package io.whittle.placement.planning;

import io.whittle.placement.solver.Link;
import io.whittle.placement.solver.ProxiesProblem;
import io.whittle.placement.solver.Transcode;
import io.whittle.placement.solver.Tree;
import io.whittle.placement.solver.VersionsProblem;
import io.whittle.placement.solver.VersionsSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** States where proxies should go as a problem, from what a fleet has measured. */
public final class MeasuredSiting {
  private MeasuredSiting() {}

  /**
   * The nodes are numbered in the order of the reports, and costs are milliseconds each second. A
   * link has its mean cost over all requests. A proxy holds the one version that saves most.
   */
  public static ProxiesProblem problem(List<NodeReport> reports, ProxiesProblem.Budget budget) {
    Fleet fleet = new Fleet(reports);
    List<Fleet.Shared> resources = fleet.resources().toList();
    double rate = 0;
    double bytes = 0;
    double makingMillis = 0;
    for (Fleet.Shared resource : resources) {
      ResourceDemand merged = resource.merged();
      for (int version = 0; version < merged.rates().length; version++) {
        double versionRate = merged.rates()[version];
        rate += versionRate;
        bytes += versionRate * merged.bytes()[version];
        makingMillis += versionRate * merged.transcodeMillis()[0][version];
      }
    }
    double share = rate == 0 ? 0 : 1 / rate;
    List<Link> links = new ArrayList<>();
    for (int node = 0; node < reports.size(); node++) {
      double making = fleet.tree().parent(node) == Tree.ORIGIN ? makingMillis * share : 0;
      links.add(Link.of(reports.get(node).uplink().millis(bytes * share) + making));
    }
    List<ProxiesProblem.Item> objects =
        resources.stream().map(resource -> object(resource, reports.size())).toList();
    return new ProxiesProblem(fleet.tree(), links, objects, budget);
  }

  private static ProxiesProblem.Item object(Fleet.Shared resource, int nodes) {
    ResourceDemand merged = resource.merged();
    double[][] frequency = new double[nodes][merged.versions().size()];
    resource.locals().forEach(local -> frequency[local.node()] = local.rates(merged.versions()));
    Transcode transcode = new Transcode.Matrix(merged.transcodeMillis());
    double[] miss =
        Arrays.stream(merged.transcodeMillis()[0])
            .map(make -> make + merged.fetchMillis())
            .toArray();
    VersionsProblem single = new VersionsProblem(merged.rates(), new Link(miss), transcode, 1);
    return new ProxiesProblem.Item(VersionsSolver.solve(single).choices(), transcode, frequency);
  }
}
