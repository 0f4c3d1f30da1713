package io.whittle.proxy.cli;

import io.whittle.cache.policy.PolicyChoice;
import io.whittle.config.CacheSettings;
import io.whittle.config.CacheSettings.Delay;
import io.whittle.config.CacheSettings.PolicyName;
import io.whittle.config.InvalidSetting;
import io.whittle.simulator.cache.CacheResults;
import io.whittle.simulator.cache.CacheSize;
import io.whittle.simulator.cache.Comparison;
import io.whittle.simulator.report.Progress;
import io.whittle.simulator.trace.BadTraceException;
import io.whittle.simulator.trace.Trace;
import io.whittle.simulator.workload.GeneratedWorkload;
import io.whittle.simulator.workload.Link;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "cache",
    description = "Replays a log, or a generated workload, against the eviction policies.",
    sortOptions = false,
    showDefaultValues = true)
final class SimulateCacheCommand implements Callable<Integer> {
  private static final List<String> GENERATOR_OPTIONS =
      List.of("--requests", "--objects", "--skew", "--mix", "--shift", "--seed");

  @Option(
      names = "--trace",
      arity = "1..*",
      paramLabel = "FILE",
      showDefaultValue = Visibility.NEVER,
      description =
          "Whittle's log, Squid's, or lines of 'time id size'; plain or compressed; oldest first;"
              + " - for standard input. Without it, a workload is generated.")
  private List<Path> traces = List.of();

  @Option(
      names = "--size",
      split = ",",
      paramLabel = "SIZE",
      description = "Cache sizes, such as 2000000, 10GB, or 4%% of all that is asked for.")
  private List<String> sizes = List.of("1%", "4%", "16%");

  @Option(
      names = "--policy",
      split = ",",
      paramLabel = "NAME",
      description = "Policies to compare.")
  private List<String> policies = List.of("lru", "lfuda", "gdsf", "acc", "benefit", "amtrac");

  @Mixin private final SimulationOutput output = new SimulationOutput();

  @Option(names = "--requests", paramLabel = "N", description = "Generated: how many requests.")
  private long requests = 500_000;

  @Option(names = "--objects", paramLabel = "N", description = "Generated: how many pictures.")
  private int objects = 20_000;

  @Option(names = "--skew", description = "Generated: the Zipf exponent of popularity.")
  private double skew = 0.8;

  @Option(
      names = "--mix",
      split = ",",
      paramLabel = "WEIGHT",
      description = "Generated: the weights of original, tablet, phone, saver and minimal.")
  private List<Double> mix = List.of(15.0, 15.0, 40.0, 20.0, 10.0);

  @Option(
      names = "--shift",
      paramLabel = "TIMES",
      description = "Generated: how often each picture's popularity changes during the run.")
  private double shift = 0;

  @Option(names = "--seed", description = "Generated: the same seed gives the same workload.")
  private long seed = 1;

  @Option(names = "--latency", paramLabel = "MS", description = "Of a fetch that was not timed.")
  private double latencyMillis = 100;

  @Option(names = "--speed", paramLabel = "MBIT/S", description = "Of a fetch that was not timed.")
  private double megabitsPerSecond = 10;

  @Option(names = "--beta", description = "amtrac: the share of a transcode left after analysis.")
  private double beta = 0.5;

  @Option(names = "--acc-weight", paramLabel = "W", description = "As cache.acc.weight.")
  private double weight = 0.5;

  @Option(
      names = "--acc-frequency",
      arity = "1",
      paramLabel = "true|false",
      description = "As cache.acc.frequency.")
  private boolean frequency = true;

  @Option(
      names = "--acc-aging",
      arity = "1",
      paramLabel = "true|false",
      description = "As cache.acc.aging.")
  private boolean aging = true;

  @Option(
      names = "--acc-delay",
      paramLabel = "per-byte|per-object",
      description = "As cache.acc.delay.")
  private String delay = "per-byte";

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    CacheResults results;
    try {
      results = simulate();
    } catch (IllegalArgumentException | BadTraceException e) {
      throw CommandFailure.badInput(String.valueOf(e.getMessage()));
    }
    output.print(results.json(), results.text(), results.report());
    return 0;
  }

  private CacheResults simulate() {
    Link link = new Link(latencyMillis, megabitsPerSecond);
    Comparison comparison = new Comparison(CacheSize.parseAll(sizes), choices(), beta);
    Progress progress = output.progress();
    if (traces.isEmpty()) {
      return comparison.run(
          new GeneratedWorkload(requests, objects, skew, mix, shift, link, seed), progress);
    }
    for (String option : GENERATOR_OPTIONS) {
      if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
        throw CommandFailure.badInput(option + " is for a generated workload, not for --trace");
      }
    }
    try (Trace trace = Trace.open(traces, link)) {
      return comparison.run(trace, progress);
    }
  }

  private List<PolicyChoice> choices() {
    CacheSettings.Acc acc = acc();
    return policies.stream()
        .map(name -> new PolicyChoice(oneOf("--policy", name, PolicyName.values()), acc))
        .distinct()
        .toList();
  }

  private CacheSettings.Acc acc() {
    try {
      return new CacheSettings.Acc(
          weight, frequency, aging, oneOf("--acc-delay", delay, Delay.values()));
    } catch (InvalidSetting e) {
      throw CommandFailure.badInput("--acc-" + e.key() + " " + e.getMessage());
    }
  }

  private static <E extends Enum<E>> E oneOf(String option, String word, E[] values) {
    List<String> words =
        Stream.of(values)
            .map(one -> one.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    int index = words.indexOf(word.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw CommandFailure.badInput(
          option + " must be one of " + String.join(", ", words) + ", not \"" + word + "\"");
    }
    return values[index];
  }
}
