package io.whittle.placement.problem;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.whittle.placement.solver.Solution;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * A solved problem beside its baselines, ready to print.
 *
 * @param chosen the JSON member that lists the choices
 * @param names what the choices are called, when they have names
 * @param plan the choices in words
 */
public record Answer(
    Solution solution, String chosen, List<String> names, String plan, List<Baseline> baselines) {
  /** Enough for every whole cost that a double holds, and few enough to hide rounding errors. */
  private static final MathContext DIGITS = new MathContext(15);

  private static final MathContext READABLE_DIGITS = new MathContext(6);

  /** The cost of a simpler way to choose. */
  public record Baseline(String key, String description, double cost) {}

  public String json() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("cost", number(solution.cost(), DIGITS));
    json.put("optimal", solution.optimal());
    ArrayNode choices = json.putArray(chosen);
    Arrays.stream(solution.choices()).forEach(choices::add);
    if (!names.isEmpty()) {
      names.forEach(json.putArray("names")::add);
    }
    ObjectNode costs = json.putObject("baselines");
    baselines.forEach(baseline -> costs.put(baseline.key(), number(baseline.cost(), DIGITS)));
    return json + "\n";
  }

  public String text() {
    StringBuilder text = new StringBuilder(plan).append("\nCost: ");
    text.append(readable(solution.cost()));
    text.append(
        solution.optimal()
            ? " (optimal)\n"
            : " (not proven optimal: the problem is too large for the exact method)\n");
    text.append("\n%-42s %14s %12s\n".formatted("Baseline", "Cost", "Plan saves"));
    for (Baseline baseline : baselines) {
      double saving = baseline.cost() == 0 ? 0 : 1 - solution.cost() / baseline.cost();
      text.append(
          String.format(
              Locale.ROOT,
              "%-42s %14s %11.1f%%\n",
              baseline.description(),
              readable(baseline.cost()),
              100 * saving));
    }
    return text.toString();
  }

  static String readable(double cost) {
    return number(cost < 1e5 ? cost : Math.rint(cost), cost < 1e5 ? READABLE_DIGITS : DIGITS)
        .toPlainString();
  }

  private static BigDecimal number(double value, MathContext digits) {
    BigDecimal number = new BigDecimal(value, digits).stripTrailingZeros();
    return number.scale() < 0 ? number.setScale(0) : number;
  }
}
