package io.whittle.proxy.cli;

import io.whittle.simulator.placement.Findings;
import io.whittle.simulator.placement.ProxiesExperiment;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "proxies",
    description = "Compares solved proxy sites with random ones in a network of 400 nodes.",
    sortOptions = false,
    showDefaultValues = true)
final class SimulateProxiesCommand implements Callable<Integer> {
  private static final int MOST_SERVERS = 10_000;

  @Option(names = "--count", split = ",", paramLabel = "K", description = "Numbers of proxies.")
  private List<Integer> counts = List.of(10, 25, 50, 100, 200, 300);

  @Option(
      names = "--size",
      paramLabel = "PERCENT",
      description = "Each proxy's cache, as a share of a server's bytes.")
  private String size = "4%";

  @Option(names = "--skew", description = "The Zipf exponent, over servers and over objects.")
  private double skew = 0.7;

  @Option(names = "--servers", paramLabel = "N", description = "How many servers there are.")
  private int servers = 100;

  @Option(names = "--seed", description = "The same seed gives the same run.")
  private long seed = 1;

  @Mixin private final SimulationOutput output = new SimulationOutput();

  @Override
  public Integer call() throws IOException {
    int most = ProxiesExperiment.mostProxies();
    ProxiesExperiment experiment =
        new ProxiesExperiment(
            ExperimentOptions.each(
                "--count", counts, count -> ExperimentOptions.within("--count", count, 1, most)),
            ExperimentOptions.skew(skew),
            ExperimentOptions.percent(size),
            ExperimentOptions.within("--servers", servers, 1, MOST_SERVERS),
            seed);
    Findings findings = experiment.run(output.progress());
    output.print(findings.json(), findings.text(), findings.report());
    return 0;
  }
}
