package io.whittle.proxy.cli;

import io.whittle.config.Settings;
import io.whittle.placement.planning.MeasuredSiting;
import io.whittle.placement.planning.NodeReport;
import io.whittle.placement.problem.Answer;
import io.whittle.placement.problem.Answers;
import io.whittle.placement.problem.ProblemException;
import io.whittle.placement.problem.ProblemFile;
import io.whittle.placement.redis.PlanBoard;
import io.whittle.placement.redis.Redis;
import io.whittle.placement.solver.ProxiesProblem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "plan", description = "Solves a placement problem.")
final class PlanCommand {
  private static final String FILE = "The problem in JSON; - for standard input.";

  @Command(name = "versions", description = "Which K versions one node keeps.")
  void versions(
      @Parameters(paramLabel = "FILE", description = FILE) Path file, @Mixin PlanOutput output)
      throws IOException {
    output.print(Answers.to(read(file, ProblemFile::versions)));
  }

  @Command(name = "path", description = "Which version each node of a chain keeps.")
  void path(
      @Parameters(paramLabel = "FILE", description = FILE) Path file, @Mixin PlanOutput output)
      throws IOException {
    output.print(Answers.to(read(file, ProblemFile::path)));
  }

  @Command(name = "proxies", description = "Which nodes of a tree get a proxy.")
  void proxies(
      @Parameters(paramLabel = "FILE", arity = "0..1", description = FILE) @Nullable Path file,
      @Option(
              names = "--fleet",
              paramLabel = "K",
              description = "In place of FILE: sites K proxies for the fleet's measured demand.")
          @Nullable Integer count,
      @Mixin ConfigOption config,
      @Mixin PlanOutput output)
      throws IOException {
    if (file != null && count == null) {
      output.print(Answers.to(read(file, ProblemFile::proxies), List.of()));
    } else if (file == null && count != null && count >= 0) {
      output.print(measured(config.load(), count));
    } else {
      throw CommandFailure.badInput("give either a FILE, or --fleet with a number of proxies");
    }
  }

  private static Answer measured(Settings settings, int count) throws IOException {
    List<NodeReport> reports;
    try (Redis redis = AgentCommand.redisOf(settings)) {
      reports = new PlanBoard(redis).reports();
    }
    if (reports.stream().allMatch(report -> report.resources().isEmpty())) {
      throw new CommandFailure("no node of the fleet has reported any demand yet");
    }
    return Answers.to(
        MeasuredSiting.problem(reports, new ProxiesProblem.Count(count)),
        reports.stream().map(NodeReport::node).toList());
  }

  private static <P> P read(Path file, Function<ProblemFile, P> kind) throws IOException {
    if (Files.isDirectory(file)) {
      throw CommandFailure.badInput(file + " is a folder, not a problem file");
    }
    boolean piped = file.toString().equals("-");
    try (InputStream input = piped ? System.in : Files.newInputStream(file)) {
      return kind.apply(ProblemFile.read(input));
    } catch (ProblemException malformed) {
      throw CommandFailure.badInput((piped ? "" : file + ": ") + malformed.getMessage());
    }
  }
}
