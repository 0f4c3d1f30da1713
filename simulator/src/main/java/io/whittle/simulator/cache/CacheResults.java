package io.whittle.simulator.cache;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.whittle.simulator.cache.Comparison.Run;
import io.whittle.simulator.report.Chart;
import io.whittle.simulator.report.Figures;
import io.whittle.simulator.report.Report;
import io.whittle.simulator.report.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The outcome of a {@link Comparison}, for a terminal, a program and a browser. */
public record CacheResults(String workload, List<Run> runs) {
  private static final List<String> HEADINGS =
      List.of(
          "Size",
          "Policy",
          "Hits",
          "Hit rate",
          "Byte hit rate",
          "Transcode hits",
          "Meta hits",
          "From origin",
          "Reward (s)",
          "Mean cost (ms)");

  public String text() {
    return workload + "\n\n" + table().text();
  }

  /** One object for one run, and an array of them for several. */
  public String json() {
    ObjectMapper mapper =
        new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
    List<ObjectNode> objects = new ArrayList<>();
    for (Run run : runs) {
      ObjectNode object = mapper.createObjectNode();
      object.put("policy", run.policy()).put("size", run.size());
      objects.add(object.setAll(mapper.<ObjectNode>valueToTree(run.measures())));
    }
    return mapper.valueToTree(objects.size() == 1 ? objects.get(0) : objects).toString();
  }

  public Report report() {
    return new Report("Cache policies compared")
        .paragraph(workload)
        .paragraph(verdict())
        .charts(
            List.of(
                chart("Mean cost of a request (ms), lower is better", Measures::meanCost),
                chart("Hit rate (%)", measures -> 100 * measures.hitShare()),
                chart("Byte hit rate (%)", measures -> 100 * measures.byteHitShare()),
                chart(
                    "From the origin (KB a request), lower is better",
                    measures ->
                        (double) measures.originBytes() / 1024 / (double) measures.requests())))
        .table(table())
        .paragraph(
            "Cost is the time spent on fetching and transcoding. A hit finds its version stored; a"
                + " transcode hit makes it from a stored source; a meta hit finds its analysis"
                + " stored. Reward is what the hits would have cost as misses.");
  }

  private String verdict() {
    return "Lowest mean cost: %s. Fewest bytes from the origin: %s."
        .formatted(winners(Measures::meanCost), winners(one -> (double) one.originBytes()));
  }

  private String winners(ToDoubleFunction<Measures> measure) {
    Map<String, Run> best = new LinkedHashMap<>();
    Comparator<Run> order =
        Comparator.comparingDouble(run -> measure.applyAsDouble(run.measures()));
    for (Run run : runs) {
      best.merge(run.sizeLabel(), run, BinaryOperator.minBy(order));
    }
    return best.values().stream()
        .map(run -> run.policy() + " at " + run.sizeLabel())
        .collect(Collectors.joining(", "));
  }

  private Chart chart(String title, ToDoubleFunction<Measures> measure) {
    return Chart.of(
        title,
        "Cache size",
        runs,
        Run::sizeLabel,
        Run::policy,
        run -> measure.applyAsDouble(run.measures()));
  }

  private Table table() {
    return new Table(HEADINGS, runs.stream().map(CacheResults::row).toList());
  }

  private static List<String> row(Run run) {
    Measures measures = run.measures();
    return List.of(
        run.sizeLabel(),
        run.policy(),
        Figures.count(measures.hits()),
        Figures.percent(measures.hitShare()),
        Figures.percent(measures.byteHitShare()),
        Figures.count(measures.transcodeHits()),
        Figures.count(measures.metaHits()),
        Figures.bytes(measures.originBytes()),
        Figures.count(Math.round(measures.reward() / 1000)),
        String.format(Locale.ROOT, "%.1f", measures.meanCost()));
  }
}
