package io.whittle.simulator.trace;

import io.whittle.simulator.chance.Hashes;
import io.whittle.simulator.workload.Access;
import io.whittle.simulator.workload.Link;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lines of time, id and size. An object is an id together with its size. A first line of headings
 * may put the columns in any order, among others.
 */
final class PlainFormat implements LineFormat {
  private static final Pattern TIME = Pattern.compile("time.?(stamp)?|ts|seq(uence)?|date");
  private static final Pattern ID = Pattern.compile("(obj(ect)?.?)?id|object|key|url");
  private static final Pattern SIZE = Pattern.compile("(obj(ect)?.?)?size|bytes|length");
  private static final Pattern THREE_WORDS = Pattern.compile("[^\\s,;|]+\\s+\\S+\\s+\\d+");

  private final Link link;
  private final char separator;
  private final @Nullable String headingLine;
  private final int columns;
  private final int timeColumn;
  private final int idColumn;
  private final int sizeColumn;

  PlainFormat(String firstLine, Link link) {
    this.link = link;
    this.separator = separatorOf(firstLine);
    List<String> fields = Columns.split(firstLine.toLowerCase(Locale.ROOT), separator);
    boolean headed = columnOf(ID, fields) >= 0 && columnOf(SIZE, fields) >= 0;
    headingLine = headed ? firstLine : null;
    columns = headed ? fields.size() : 3;
    timeColumn = headed ? columnOf(TIME, fields) : 0;
    idColumn = headed ? columnOf(ID, fields) : 1;
    sizeColumn = headed ? columnOf(SIZE, fields) : 2;
  }

  @Override
  public @Nullable Access parse(String line) {
    List<String> fields = Columns.split(line, separator);
    if (line.equals(headingLine) || allEmpty(fields, 0)) {
      return null;
    }
    if (fields.size() < columns || !allEmpty(fields, columns)) {
      throw new IllegalArgumentException(
          "expected %s columns, %s, but found %s in %s"
              .formatted(
                  columns,
                  headingLine == null ? "time id size" : "as in the headings",
                  fields.size(),
                  Columns.quote(line)));
    }
    if (timeColumn >= 0 && !isTime(fields.get(timeColumn))) {
      throw new IllegalArgumentException(
          "the time must be a number or a date, not " + Columns.quote(fields.get(timeColumn)));
    }
    if (fields.get(idColumn).isEmpty()) {
      throw new IllegalArgumentException("the id is empty");
    }
    long bytes = Columns.bytes("size", fields.get(sizeColumn));
    long resource = Hashes.of(Hashes.of(fields.get(idColumn)), bytes);
    return Access.toOriginal(resource, bytes, link.fetchMillis(bytes));
  }

  @Override
  public String name() {
    return "time id size";
  }

  /** Only the order of the lines counts, so a time need not be understood. */
  private static boolean isTime(String field) {
    return !field.isEmpty() && Character.isDigit(field.charAt(0));
  }

  private static boolean allEmpty(List<String> fields, int from) {
    for (int i = from; i < fields.size(); i++) {
      if (!fields.get(i).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** A URL may hold any of these, so three words that end in a number are taken as they stand. */
  private static char separatorOf(String line) {
    if (THREE_WORDS.matcher(line).matches()) {
      return Columns.BLANKS;
    }
    for (char separator : new char[] {'\t', ';', ',', '|'}) {
      if (Columns.split(line, separator).size() > 1) {
        return separator;
      }
    }
    return Columns.BLANKS;
  }

  private static int columnOf(Pattern heading, List<String> fields) {
    return IntStream.range(0, fields.size())
        .filter(column -> heading.matcher(fields.get(column)).matches())
        .findFirst()
        .orElse(-1);
  }
}
