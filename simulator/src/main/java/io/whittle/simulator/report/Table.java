package io.whittle.simulator.report;

import java.util.List;
import java.util.StringJoiner;

/** Rows of text under headings. Columns of numbers are set to the right. */
public record Table(List<String> headings, List<List<String>> rows) {
  public Table {
    headings = List.copyOf(headings);
    rows = List.copyOf(rows);
    for (List<String> row : rows) {
      if (row.size() != headings.size()) {
        throw new IllegalArgumentException(row + " does not fit the headings " + headings);
      }
    }
  }

  /** For a terminal; ends with a line break. */
  public String text() {
    StringBuilder text = new StringBuilder(line(headings));
    rows.forEach(row -> text.append(line(row)));
    return text.toString();
  }

  String html() {
    StringBuilder html = new StringBuilder("<div class=\"scroll\"><table>\n<thead>");
    html.append(htmlRow(headings, "th")).append("</thead><tbody>\n");
    rows.forEach(row -> html.append(htmlRow(row, "td")));
    return html.append("</tbody></table></div>\n").toString();
  }

  private String line(List<String> cells) {
    StringJoiner line = new StringJoiner("  ");
    for (int column = 0; column < cells.size(); column++) {
      String cell = cells.get(column);
      String padding = " ".repeat(width(column) - cell.length());
      line.add(isNumeric(column) ? padding + cell : cell + padding);
    }
    return line.toString().stripTrailing() + "\n";
  }

  private String htmlRow(List<String> cells, String tag) {
    StringBuilder html = new StringBuilder("<tr>");
    for (int column = 0; column < cells.size(); column++) {
      html.append('<').append(tag).append(isNumeric(column) ? " class=\"number\">" : ">");
      html.append(Markup.escape(cells.get(column))).append("</").append(tag).append('>');
    }
    return html.append("</tr>\n").toString();
  }

  private int width(int column) {
    int widest = rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0);
    return Math.max(widest, headings.get(column).length());
  }

  private boolean isNumeric(int column) {
    return rows.stream().allMatch(row -> row.get(column).matches("([-+\\d].*)?"));
  }
}
