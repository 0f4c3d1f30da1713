package io.whittle.simulator.placement;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.whittle.simulator.report.Chart;
import io.whittle.simulator.report.Figures;
import io.whittle.simulator.report.Report;
import io.whittle.simulator.report.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * An experiment's trials as a table, JSON or a report.
 *
 * @param method what was run, in a few sentences
 * @param trials those of the solver come first under each set of conditions
 */
public record Findings(String title, String method, List<Trial> trials) {
  private record Column(
      String key, String heading, boolean share, ToDoubleFunction<Measures> measure) {
    double of(Trial trial) {
      return measure.applyAsDouble(trial.measures());
    }
  }

  private static final List<Column> COLUMNS =
      List.of(
          new Column("delay-saving", "Delay saved", true, Measures::delaySaving),
          new Column("latency-seconds", "Latency (s)", false, Measures::latencySeconds),
          new Column("seconds-per-kilobyte", "Latency (s/KB)", false, Measures::secondsPerKilobyte),
          new Column("exact-hits", "Exact hits", true, Measures::exactHits),
          new Column("any-version-hits", "Any-version hits", true, Measures::anyVersionHits),
          new Column("server-load", "Server load", true, Measures::serverLoad));

  public String json() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    for (Trial trial : trials) {
      ObjectNode object = json.addObject().put("scheme", trial.scheme()).put("skew", trial.skew());
      object.put("cache-percent", trial.cachePercent());
      if (trial.proxies() > 0) {
        object.put("proxies", trial.proxies());
      }
      COLUMNS.forEach(column -> object.put(column.key(), column.of(trial)));
    }
    return json.toString();
  }

  public String text() {
    return table().text() + "\n" + gains().text();
  }

  public Report report() {
    Report report = new Report(title).paragraph(method).table(gains());
    for (double skew : trials.stream().map(Trial::skew).distinct().toList()) {
      List<Trial> shown = trials.stream().filter(trial -> trial.skew() == skew).toList();
      report.heading("Zipf " + Figures.brief(skew));
      report.charts(COLUMNS.stream().map(column -> chart(column, shown)).toList());
    }
    return report.heading("All figures").table(table());
  }

  private Chart chart(Column column, List<Trial> shown) {
    return Chart.of(
        column.heading() + (column.share() ? " (%)" : ""),
        stepName(),
        shown,
        Findings::step,
        Trial::scheme,
        trial -> Math.max(0, column.of(trial)) * (column.share() ? 100 : 1));
  }

  private Table table() {
    List<List<String>> rows = new ArrayList<>();
    for (Trial trial : trials) {
      rows.add(
          row(
              List.of(Figures.brief(trial.skew()), step(trial), trial.scheme()),
              column ->
                  column.share()
                      ? Figures.percent(column.of(trial))
                      : Figures.brief(column.of(trial))));
    }
    return new Table(row(List.of("Zipf", stepName(), "Scheme"), Column::heading), rows);
  }

  /** How the solver's mean over all conditions differs from each baseline's. */
  private Table gains() {
    List<String> schemes = trials.stream().map(Trial::scheme).distinct().toList();
    List<List<String>> rows = new ArrayList<>();
    for (String baseline : schemes.subList(1, schemes.size())) {
      rows.add(
          row(
              List.of(baseline),
              column -> change(total(column, baseline), total(column, schemes.get(0)))));
    }
    return new Table(row(List.of("Solver against"), Column::heading), rows);
  }

  private double total(Column column, String scheme) {
    return trials.stream()
        .filter(each -> each.scheme().equals(scheme))
        .mapToDouble(column::of)
        .sum();
  }

  private static String change(double from, double to) {
    return from == 0 ? "-" : (to >= from ? "+" : "") + Figures.percent(to / from - 1);
  }

  private static List<String> row(List<String> first, Function<Column, String> cell) {
    return Stream.concat(first.stream(), COLUMNS.stream().map(cell)).toList();
  }

  private String stepName() {
    return trials.get(0).proxies() > 0 ? "Proxies" : "Cache size";
  }

  private static String step(Trial trial) {
    return trial.proxies() > 0
        ? Figures.count(trial.proxies())
        : Figures.brief(trial.cachePercent()) + "%";
  }
}
