package io.whittle.simulator.amtrac;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.whittle.simulator.amtrac.Experiment.Run;
import io.whittle.simulator.report.Chart;
import io.whittle.simulator.report.Figures;
import io.whittle.simulator.report.Report;
import io.whittle.simulator.report.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;

/** The outcome of an {@link Experiment}, for a terminal, a program and a browser. */
public record ExperimentResults(Audience audience, double beta, List<Run> runs) {
  private static final String KEY =
      "Playbacks completed at the proxy, and in brackets those that needed no transcoding.";

  public String text() {
    return setting() + "\n" + KEY + "\n\n" + table().text();
  }

  public String json() {
    ArrayNode objects = JsonNodeFactory.instance.arrayNode();
    for (Run run : runs) {
      objects
          .addObject()
          .put("scheme", run.scheme().token())
          .put("cpu", run.cpu())
          .put("size", run.size())
          .put("requests", audience.requests())
          .put("completed", run.completed())
          .put("without_transcoding", run.withoutTranscoding());
    }
    return objects.toString();
  }

  public Report report() {
    Report report = new Report("Meta-caching with limited CPU").paragraph(setting());
    for (double cpu : runs.stream().map(Run::cpu).distinct().toList()) {
      List<Run> shown = runs.stream().filter(run -> run.cpu() == cpu).toList();
      report
          .heading("One transcode takes " + Figures.brief(cpu) + "% of the CPU")
          .charts(
              List.of(
                  chart("Playbacks completed (%)", shown, Run::completed),
                  chart("Completed without transcoding (%)", shown, Run::withoutTranscoding)));
    }
    return report.heading("All results").paragraph(KEY).table(table());
  }

  private String setting() {
    return "%s requests over %s hours for %s videos (%s), skew %s, beta %s, seed %s."
        .formatted(
            Figures.count(audience.requests()),
            Figures.brief(audience.hours()),
            Figures.count(audience.videos()),
            Figures.bytes(audience.libraryBytes()),
            Figures.brief(audience.skew()),
            Figures.brief(beta),
            Long.toString(audience.seed()));
  }

  private Chart chart(String title, List<Run> shown, ToLongFunction<Run> playbacks) {
    return Chart.of(
        title,
        "Cache size",
        shown,
        Run::sizeLabel,
        run -> run.scheme().token(),
        run -> 100 * share(playbacks.applyAsLong(run)));
  }

  private Table table() {
    List<String> headings = new ArrayList<>(List.of("CPU", "Size"));
    Arrays.stream(Scheme.values()).map(Scheme::token).forEach(headings::add);
    List<List<String>> rows = new ArrayList<>();
    for (Run run : runs) {
      if (run.scheme().ordinal() == 0) {
        rows.add(new ArrayList<>(List.of(Figures.brief(run.cpu()), run.sizeLabel())));
      }
      String cell = Figures.percent(share(run.completed()));
      if (run.scheme() == Scheme.FULL_ONLY || run.scheme() == Scheme.AMTRAC) {
        cell += " (" + Figures.percent(share(run.withoutTranscoding())) + ")";
      }
      rows.get(rows.size() - 1).add(cell);
    }
    return new Table(headings, rows);
  }

  private double share(long playbacks) {
    return (double) playbacks / audience.requests();
  }
}
