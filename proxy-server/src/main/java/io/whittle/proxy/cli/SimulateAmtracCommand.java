package io.whittle.proxy.cli;

import io.whittle.simulator.amtrac.Audience;
import io.whittle.simulator.amtrac.Experiment;
import io.whittle.simulator.amtrac.ExperimentResults;
import io.whittle.simulator.cache.CacheSize;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "amtrac",
    description = "Runs the AMTrac paper's experiment: video playbacks on a limited CPU.",
    sortOptions = false,
    showDefaultValues = true)
final class SimulateAmtracCommand implements Callable<Integer> {
  @Option(
      names = "--size",
      split = ",",
      paramLabel = "SIZE",
      description = "Cache sizes, such as 20GB, or 4%% of all the videos.")
  private List<String> sizes = List.of("4%", "8%", "16%", "32%", "60%");

  @Option(
      names = "--cpu",
      split = ",",
      paramLabel = "UNITS",
      description = "What one transcoded playback takes of the proxy's 100 units of CPU.")
  private List<Double> cpu = List.of(0.5, 1.0, 2.0, 4.0);

  @Option(names = "--beta", description = "The share of that CPU needed with stored metadata.")
  private double beta = 0.45;

  @Option(names = "--videos", paramLabel = "N", description = "How many videos there are.")
  private int videos = 1000;

  @Option(names = "--requests", paramLabel = "N", description = "How many playbacks are asked for.")
  private int requests = 20_000;

  @Option(names = "--hours", description = "The time over which they arrive.")
  private double hours = 34;

  @Option(names = "--skew", description = "The Zipf exponent of popularity.")
  private double skew = 0.73;

  @Option(names = "--seed", description = "The same seed gives the same run.")
  private long seed = 1;

  @Mixin private final SimulationOutput output = new SimulationOutput();

  @Override
  public Integer call() throws IOException {
    ExperimentResults results = experiment().run(output.progress());
    output.print(results.json(), results.text(), results.report());
    return 0;
  }

  private Experiment experiment() {
    try {
      Audience audience = new Audience(videos, requests, hours, skew, seed);
      return new Experiment(
          audience, beta, cpu.stream().distinct().toList(), CacheSize.parseAll(sizes));
    } catch (IllegalArgumentException e) {
      throw CommandFailure.badInput(String.valueOf(e.getMessage()));
    }
  }
}
