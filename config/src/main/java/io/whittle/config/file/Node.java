package io.whittle.config.file;

import java.util.List;
import java.util.Map;

/** A piece of YAML that knows where it was written. */
sealed interface Node {
  /** A file and a line, or the name of an environment variable. */
  String place();

  /** {@code null}, or nothing after the colon. */
  record Empty(String place) implements Node {}

  record Scalar(String place, String text) implements Node {}

  record Sequence(String place, List<Node> items) implements Node {}

  /** Its keys are in lower case. */
  record Mapping(String place, Map<String, Node> entries) implements Node {}
}
