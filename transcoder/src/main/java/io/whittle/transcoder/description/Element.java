package io.whittle.transcoder.description;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An XML element, known by its local name, and where it stands in the document's text. */
final class Element {
  private final String name;
  private final Map<String, String> attributes;
  private final @Nullable Element parent;
  private final List<Element> children = new ArrayList<>(0);
  private final Tags.Tag opening;
  private Tags.Tag closing;
  private String text = "";

  Element(String name, Map<String, String> attributes, @Nullable Element parent, Tags.Tag opening) {
    this.name = name;
    this.attributes = attributes;
    this.parent = parent;
    this.opening = opening;
    this.closing = opening;
    if (parent != null) {
      parent.children.add(this);
    }
  }

  void close(Tags.Tag closing, String text) {
    this.closing = closing;
    this.text = text;
  }

  String name() {
    return name;
  }

  /** The element above, or this one when it is the root. */
  Element parent() {
    return parent == null ? this : parent;
  }

  Tags.Tag opening() {
    return opening;
  }

  Tags.Tag closing() {
    return closing;
  }

  /** The trimmed text of an element without children. */
  String text() {
    return text;
  }

  /** The trimmed value of the attribute with this local name, or the empty string. */
  String attribute(String localName) {
    return attributes.getOrDefault(localName, "").strip();
  }

  List<Element> children(String localName) {
    return children.stream().filter(child -> child.name.equals(localName)).toList();
  }

  /** The elements with this name at any depth, this one included, in document order. */
  List<Element> all(String localName) {
    List<Element> found = new ArrayList<>();
    collect(localName, found);
    return found;
  }

  private void collect(String localName, List<Element> found) {
    if (name.equals(localName)) {
      found.add(this);
    }
    children.forEach(child -> child.collect(localName, found));
  }
}
