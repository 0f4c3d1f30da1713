package io.whittle.proxy.cli;

import io.whittle.simulator.placement.Findings;
import io.whittle.simulator.placement.PathExperiment;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "path",
    description = "Compares the path solver with SV, MV and RV on routes through a network.",
    sortOptions = false,
    showDefaultValues = true)
final class SimulatePathCommand implements Callable<Integer> {
  private static final int MOST_ROUTES = 10_000;

  @Option(
      names = "--size",
      split = ",",
      paramLabel = "PERCENT",
      description = "Cache sizes, as shares of a server's bytes.")
  private List<String> sizes = List.of("0.04%", "0.2%", "1%", "4%", "8%", "15%");

  @Option(names = "--skew", split = ",", paramLabel = "SKEW", description = "Zipf exponents.")
  private List<Double> skews = List.of(0.7);

  @Option(names = "--routes", paramLabel = "N", description = "How many routes are sampled.")
  private int routes = 10;

  @Option(names = "--seed", description = "The same seed gives the same run.")
  private long seed = 1;

  @Mixin private final SimulationOutput output = new SimulationOutput();

  @Override
  public Integer call() throws IOException {
    PathExperiment experiment =
        new PathExperiment(
            ExperimentOptions.each("--skew", skews, ExperimentOptions::skew),
            ExperimentOptions.each("--size", sizes, ExperimentOptions::percent),
            ExperimentOptions.within("--routes", routes, 1, MOST_ROUTES),
            seed);
    Findings findings = experiment.run(output.progress());
    output.print(findings.json(), findings.text(), findings.report());
    return 0;
  }
}
