package io.whittle.simulator.report;

import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;

/**
 * A chart as inline SVG. Series differ in marker as well as in colour, for print and for all eyes.
 */
final class Drawing {
  private static final int WIDTH = 460;
  private static final int HEIGHT = 290;
  private static final int LEFT = 52;
  private static final int RIGHT = WIDTH - 8;
  private static final int TOP = 16;
  private static final int BOTTOM = HEIGHT - 46;
  private static final int MOST_STEP_LABELS = 7;
  private static final List<String> MARKERS =
      List.of(
          "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
          "m-3.5-3.5h7v7h-7z",
          "m0-5l4.5 8h-9z",
          "m0-5l5 5l-5 5l-5-5z",
          "m0 5l4.5-8h-9z",
          "m-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z");

  private final Chart chart;
  private final StringBuilder html = new StringBuilder();
  private final double tick;
  private final int ticks;

  private Drawing(Chart chart) {
    this.chart = chart;
    double highest =
        chart.series().stream().flatMap(one -> one.values().stream()).reduce(0.0, Math::max);
    tick = roundTick(highest > 0 ? highest / 5 : 1);
    ticks = Math.max(1, (int) Math.ceil(highest / tick));
  }

  static String of(Chart chart) {
    return new Drawing(chart).figure();
  }

  private String figure() {
    String title = Markup.escape(chart.title());
    write("<figure><figcaption>%s</figcaption>", title);
    write("<svg viewBox='0 0 %d %d' role='img' aria-label=\"%s\">", WIDTH, HEIGHT, title);
    axes();
    for (int index = 0; index < chart.series().size(); index++) {
      write("<g class='series s%d'>", index % MARKERS.size());
      if (chart.steps().size() == 1) {
        bar(index);
      } else {
        line(index);
      }
      write("</g>");
    }
    write("</svg>");
    if (chart.steps().size() > 1) {
      legend();
    }
    return html.append("</figure>\n").toString();
  }

  private void axes() {
    for (int i = 0; i <= ticks; i++) {
      double y = y(i * tick);
      write("<path class='grid' d='M%d %.1fH%d'/>", LEFT, y, RIGHT);
      label(LEFT - 6, y + 4, "end", Figures.brief(i * tick));
    }
    List<String> steps = chart.steps();
    if (steps.size() == 1) {
      label((LEFT + RIGHT) / 2.0, HEIGHT - 6, "middle", chart.stepName() + ": " + steps.get(0));
      return;
    }
    int stride = (steps.size() + MOST_STEP_LABELS - 1) / MOST_STEP_LABELS;
    for (int step = 0; step < steps.size(); step += stride) {
      label(x(step, steps.size()), BOTTOM + 18, "middle", steps.get(step));
    }
    label((LEFT + RIGHT) / 2.0, HEIGHT - 6, "middle", chart.stepName());
  }

  private void line(int index) {
    Chart.Series series = chart.series().get(index);
    int steps = chart.steps().size();
    write("<polyline points='");
    for (int step = 0; step < steps; step++) {
      write("%.1f,%.1f ", x(step, steps), y(series.values().get(step)));
    }
    write("'/>");
    for (int step = 0; step < steps; step++) {
      double value = series.values().get(step);
      String tip = series.name() + " at " + chart.steps().get(step) + ": " + Figures.brief(value);
      write("<path d='M%.1f %.1f%s'>", x(step, steps), y(value), marker(index));
      write("<title>%s</title></path>", Markup.escape(tip));
    }
  }

  private void bar(int index) {
    Chart.Series series = chart.series().get(index);
    double value = series.values().get(0);
    double middle = x(index, chart.series().size());
    double width = Math.min(64, 0.7 * (RIGHT - LEFT) / chart.series().size());
    write(
        "<path d='M%.1f %dV%.1fh%.1fV%dz'/>", middle - width / 2, BOTTOM, y(value), width, BOTTOM);
    label(middle, y(value) - 5, "middle", Figures.brief(value));
    label(middle, BOTTOM + 18, "middle", series.name());
  }

  private void legend() {
    write("<ul class='legend'>");
    for (int index = 0; index < chart.series().size(); index++) {
      write("<li><svg viewBox='0 0 12 12' class='series s%d'>", index % MARKERS.size());
      write("<path d='M6 6%s'/></svg>", marker(index));
      write("%s</li>", Markup.escape(chart.series().get(index).name()));
    }
    write("</ul>");
  }

  private void label(double x, double y, String anchor, String text) {
    write("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, Markup.escape(text));
  }

  /** Shifts by one on each round of the colours, so that a seventh series is unlike the first. */
  private static String marker(int index) {
    return MARKERS.get((index + index / MARKERS.size()) % MARKERS.size());
  }

  private static double x(int position, int positions) {
    return LEFT + (RIGHT - LEFT) * (position + 0.5) / positions;
  }

  private double y(double value) {
    return BOTTOM - (BOTTOM - TOP) * value / (tick * ticks);
  }

  /** The next of 1, 2 and 5 times a power of ten. */
  private static double roundTick(double least) {
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double digit = least / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
  }

  @FormatMethod
  private void write(String format, Object... values) {
    html.append(String.format(Locale.ROOT, format, values));
  }
}
