package io.whittle.proxy.pages;

import static java.util.Objects.requireNonNull;

import io.whittle.simulator.report.Markup;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Markup that is safe to put in a page. Text becomes markup only by being escaped. */
final class Html {
  static final Html NOTHING = new Html("");

  private static final Pattern HOLE = Pattern.compile("\\{\\{(\\w+)}}");

  private final String markup;

  private Html(String markup) {
    this.markup = markup;
  }

  /** Fills each <code>{{name}}</code> in one pass, escaping every value that is not Html. */
  static Html of(String template, Map<String, ?> values) {
    return new Html(
        HOLE.matcher(template)
            .replaceAll(
                hole -> {
                  Object value = requireNonNull(values.get(hole.group(1)), hole.group(1));
                  return Matcher.quoteReplacement(
                      value instanceof Html html ? html.markup : Markup.escape(value.toString()));
                }));
  }

  static Html joined(Stream<Html> parts) {
    return new Html(parts.map(part -> part.markup).collect(Collectors.joining()));
  }

  @Override
  public String toString() {
    return markup;
  }
}
