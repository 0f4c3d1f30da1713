package io.whittle.simulator.cache;

import io.whittle.cache.policy.PolicyChoice;
import io.whittle.simulator.report.Figures;
import io.whittle.simulator.report.Progress;
import io.whittle.simulator.workload.Workload;
import java.util.ArrayList;
import java.util.List;

/**
 * Plays one workload against each policy at each size, one cache at a time.
 *
 * @param beta the share of a transcode's time that is left when its analysis is stored
 */
public record Comparison(List<CacheSize> sizes, List<PolicyChoice> policies, double beta) {
  /** One policy at one size. */
  public record Run(String policy, String sizeLabel, long size, Measures measures) {}

  public Comparison {
    if (!(beta > 0 && beta <= 1)) {
      throw new IllegalArgumentException("beta must be above 0 and at most 1");
    }
  }

  public CacheResults run(Workload workload, Progress progress) {
    int sizingPlays = sizes.stream().anyMatch(CacheSize.Percent.class::isInstance) ? 1 : 0;
    int plays = sizingPlays + sizes.size() * policies.size();
    long footprint = sizingPlays == 0 ? 0 : footprint(workload, progress, plays);
    List<Run> runs = new ArrayList<>();
    for (CacheSize size : sizes) {
      long bytes = size.bytes(footprint);
      for (PolicyChoice policy : policies) {
        SimulatedCache cache = new SimulatedCache(policy, bytes, beta);
        String activity = policy.token() + " at " + size.label();
        int finished = sizingPlays + runs.size();
        workload.play(cache, share -> progress.update(activity, (finished + share) / plays));
        runs.add(new Run(policy.token(), size.label(), bytes, cache.measures()));
      }
    }
    String note = sizingPlays == 0 ? "" : " 100% is " + Figures.bytes(footprint) + ".";
    return new CacheResults(workload.description() + note, runs);
  }

  private static long footprint(Workload workload, Progress progress, int plays) {
    Footprint footprint = new Footprint();
    workload.play(footprint, share -> progress.update("sizing the workload", share / plays));
    return footprint.bytes();
  }
}
