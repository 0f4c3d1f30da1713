package io.whittle.proxy.cli;

import io.whittle.placement.problem.Answer;
import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints a plan as text or as JSON. */
final class PlanOutput {
  @Option(names = "--json", description = "Prints JSON in place of text.")
  private boolean json;

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  void print(Answer answer) {
    PrintWriter out = spec.commandLine().getOut();
    out.print(json ? answer.json() : answer.text());
    out.flush();
    if (json && !answer.solution().optimal()) {
      spec.commandLine()
          .getErr()
          .println("whittle: too large for the exact method; the plan is not proven optimal");
    }
  }
}
