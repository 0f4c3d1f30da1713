package io.whittle.simulator.amtrac;

import io.whittle.simulator.cache.CacheSize;
import io.whittle.simulator.report.Progress;
import java.util.ArrayList;
import java.util.List;

/**
 * Every scheme at every cache size and CPU demand.
 *
 * @param beta the share of a transcode's CPU that is left when its metadata is stored
 * @param cpuDemands the units of CPU, out of 100, that one fully transcoded playback takes
 */
public record Experiment(
    Audience audience, double beta, List<Double> cpuDemands, List<CacheSize> sizes) {

  /** How many playbacks one scheme completed, and how many of those needed no CPU. */
  public record Run(
      double cpu,
      String sizeLabel,
      long size,
      Scheme scheme,
      long completed,
      long withoutTranscoding) {}

  public Experiment {
    if (!(beta > 0 && beta <= 1)) {
      throw new IllegalArgumentException("beta must be above 0 and at most 1");
    }
    if (!cpuDemands.stream().allMatch(cpu -> cpu > 0 && cpu <= StreamingProxy.CPU_UNITS)) {
      throw new IllegalArgumentException("a playback's CPU must be above 0 and at most 100 units");
    }
  }

  public ExperimentResults run(Progress progress) {
    List<Run> runs = new ArrayList<>();
    double total = (double) cpuDemands.size() * sizes.size() * Scheme.values().length;
    for (double cpu : cpuDemands) {
      for (CacheSize size : sizes) {
        long bytes = size.bytes(audience.libraryBytes());
        for (Scheme scheme : Scheme.values()) {
          progress.update(scheme.token() + " at " + size.label(), runs.size() / total);
          StreamingProxy proxy = new StreamingProxy(scheme, bytes, cpu, beta);
          audience.play(proxy);
          runs.add(
              new Run(
                  cpu, size.label(), bytes, scheme, proxy.completed(), proxy.withoutTranscoding()));
        }
      }
    }
    return new ExperimentResults(audience, beta, runs);
  }
}
