package io.whittle.simulator.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * One measure for several contenders: lines over evenly spaced steps, or bars if there is one step.
 *
 * @param title the measure and its unit
 * @param stepName what changes from step to step, such as "Cache size"
 * @param steps the label of each step
 * @param series each contender's name and its value at each step; keep the order the same in all
 *     charts of a report, since it decides the colours
 */
public record Chart(String title, String stepName, List<String> steps, List<Series> series) {
  /** Values are finite and not negative. */
  public record Series(String name, List<Double> values) {}

  public Chart {
    for (Series one : series) {
      if (one.values().size() != steps.size()) {
        throw new IllegalArgumentException(one.name() + " needs one value for each of " + steps);
      }
    }
  }

  /** Charts a list of results, with steps and series in the order in which they first appear. */
  public static <T> Chart of(
      String title,
      String stepName,
      List<T> results,
      Function<T, String> step,
      Function<T, String> contender,
      ToDoubleFunction<T> value) {
    Map<String, Map<String, Double>> values = new LinkedHashMap<>();
    for (T result : results) {
      values
          .computeIfAbsent(contender.apply(result), name -> new HashMap<>())
          .put(step.apply(result), value.applyAsDouble(result));
    }
    List<String> steps = results.stream().map(step).distinct().toList();
    List<Series> series = new ArrayList<>();
    values.forEach(
        (name, byStep) -> series.add(new Series(name, steps.stream().map(byStep::get).toList())));
    return new Chart(title, stepName, steps, series);
  }
}
