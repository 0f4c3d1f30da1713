package io.whittle.placement.problem;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value in a problem file that knows its own place, so that each complaint can name it. */
final class Field {
  /** Whole numbers up to here are exact, and products of them are far from overflowing. */
  private static final double LARGEST = 1e15;

  private static final int QUOTED_LENGTH = 40;

  private final JsonNode value;
  private final @Nullable Field parent;
  private final @Nullable String name;
  private final int index;

  Field(JsonNode root) {
    this(root, null, null, 0);
  }

  private Field(JsonNode value, @Nullable Field parent, @Nullable String name, int index) {
    this.value = value;
    this.parent = parent;
    this.name = name;
    this.index = index;
  }

  /** Checks that this is an object with no other members than these. */
  Field withOnly(String... names) {
    String known = String.join(", ", names);
    if (!value.isObject()) {
      throw unexpected("an object with " + known);
    }
    for (Map.Entry<String, JsonNode> member : value.properties()) {
      if (!List.of(names).contains(member.getKey())) {
        throw member(member.getKey()).wrong("unknown field; the fields here are " + known);
      }
    }
    return this;
  }

  boolean has(String member) {
    return value.hasNonNull(member);
  }

  Field member(String member) {
    return new Field(value.path(member), this, member, 0);
  }

  boolean isNull() {
    return value.isNull();
  }

  boolean isList() {
    return value.isArray();
  }

  /** The elements of a list that is not empty. */
  List<Field> elements() {
    if (!value.isArray() || value.isEmpty()) {
      throw unexpected("a list with at least one entry");
    }
    List<Field> elements = new ArrayList<>(value.size());
    for (JsonNode element : value) {
      elements.add(new Field(element, this, null, elements.size()));
    }
    return elements;
  }

  /** The elements of a list that has one for each of so many nodes or versions. */
  List<Field> elements(int count, String each) {
    List<Field> elements = elements();
    if (elements.size() != count) {
      throw wrong(
          "expected one entry for each %s (%s), but found %s"
              .formatted(each, count, elements.size()));
    }
    return elements;
  }

  double amount() {
    if (!value.isNumber() || !(value.doubleValue() >= 0 && value.doubleValue() <= LARGEST)) {
      throw unexpected("a number from 0 to 1e15");
    }
    // Adding zero turns -0.0 into 0.0, which compares as it should.
    return value.doubleValue() + 0.0;
  }

  int count() {
    return whole(Integer.MAX_VALUE, "a whole number, 0 or more");
  }

  /** The number of one of so many nodes or versions. */
  int indexBelow(int count, String of) {
    return whole(count - 1, "a " + of + " from 0 to " + (count - 1));
  }

  ProblemException wrong(String complaint) {
    return new ProblemException((parent == null ? "the problem" : path()) + ": " + complaint);
  }

  private int whole(int largest, String expected) {
    double number = value.doubleValue();
    if (!value.isNumber() || number != Math.rint(number) || number < 0 || number > largest) {
      throw unexpected(expected);
    }
    return (int) number;
  }

  private ProblemException unexpected(String expected) {
    if (value.isMissingNode()) {
      return wrong("missing; expected " + expected);
    }
    String found = value.toString();
    found = found.length() > QUOTED_LENGTH ? found.substring(0, QUOTED_LENGTH) + "..." : found;
    return wrong("expected " + expected + ", but found " + found);
  }

  private String path() {
    if (parent == null) {
      return "";
    }
    String above = parent.path();
    if (name == null) {
      return above + "[" + index + "]";
    }
    return above.isEmpty() ? name : above + "." + name;
  }
}
