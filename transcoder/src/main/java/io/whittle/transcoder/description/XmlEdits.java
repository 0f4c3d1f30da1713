package io.whittle.transcoder.description;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Changes to a document's text. A change inside something that is removed has no effect. */
final class XmlEdits {
  private static final Pattern ATTRIBUTE =
      Pattern.compile("\\s(?:[^\\s=:]++:)?([^\\s=]++)\\s*+=\\s*+(\"[^\"]*+\"|'[^']*+')");

  private static final Pattern NOT_PRINTABLE_ASCII = Pattern.compile("[^ -~]");

  private final XmlDocument document;
  private final List<Splice> splices = new ArrayList<>();

  private record Splice(int start, int end, String replacement) {}

  XmlEdits(XmlDocument document) {
    this.document = document;
  }

  /** Removes the element with the white space before it, so that no empty line is left. */
  void remove(Element element) {
    int start = element.opening().start();
    while (start > 0 && Character.isWhitespace(document.text().charAt(start - 1))) {
      start--;
    }
    splices.add(new Splice(start, element.closing().end(), ""));
  }

  void setText(Element element, String text) {
    if (!element.opening().selfClosing()) {
      int start = element.opening().end();
      int end = element.closing().start();
      splices.add(new Splice(start, end, escape(text)));
    }
  }

  /** Changes an attribute if the element has it. */
  void set(Element element, String attribute, String value) {
    if (!element.attribute(attribute).equals(value)) {
      find(element, attribute)
          .ifPresent(at -> splices.add(new Splice(at.start(2) + 1, at.end(2) - 1, escape(value))));
    }
  }

  void unset(Element element, String attribute) {
    find(element, attribute).ifPresent(at -> splices.add(new Splice(at.start(), at.end(), "")));
  }

  byte[] apply() {
    splices.sort(Comparator.comparingInt(Splice::start));
    StringBuilder edited = new StringBuilder();
    int copied = 0;
    for (Splice splice : splices) {
      if (splice.start() >= copied) {
        edited.append(document.text(), copied, splice.start()).append(splice.replacement());
        copied = splice.end();
      }
    }
    edited.append(document.text(), copied, document.text().length());
    return edited.toString().getBytes(document.charset());
  }

  private Optional<Matcher> find(Element element, String attribute) {
    Matcher found = ATTRIBUTE.matcher(document.text());
    found.region(element.opening().start(), element.opening().end());
    while (found.find()) {
      if (found.group(1).equals(attribute)) {
        return Optional.of(found);
      }
    }
    return Optional.empty();
  }

  /** What is not ASCII becomes a reference, since the document's encoding may lack it. */
  private static String escape(String text) {
    String escaped =
        text.replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace("\"", "&quot;")
            .replace("'", "&apos;");
    return NOT_PRINTABLE_ASCII
        .matcher(escaped)
        .replaceAll(at -> "&#" + at.group().codePointAt(0) + ";");
  }
}
