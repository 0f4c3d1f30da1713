package io.whittle.simulator.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** One HTML file that needs no script and no other file. Parts appear in the order given. */
public final class Report {
  private final String title;
  private final StringBuilder body = new StringBuilder();

  public Report(String title) {
    this.title = Markup.escape(title);
  }

  public Report heading(String text) {
    body.append("<h2>").append(Markup.escape(text)).append("</h2>\n");
    return this;
  }

  public Report paragraph(String text) {
    body.append("<p>").append(Markup.escape(text)).append("</p>\n");
    return this;
  }

  /** Sets the charts side by side, as far as the window allows. */
  public Report charts(List<Chart> charts) {
    body.append("<div class=\"charts\">\n");
    charts.forEach(chart -> body.append(Drawing.of(chart)));
    body.append("</div>\n");
    return this;
  }

  public Report table(Table table) {
    body.append(table.html());
    return this;
  }

  public String html() {
    return """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>%s</title>
        <style>
        %s</style>
        <h1>%s</h1>
        %s</html>
        """
        .formatted(title, style(), title, body);
  }

  private static String style() {
    try (InputStream style = requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new String(style.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
