package io.whittle.config.file;

import io.whittle.config.Settings;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Guesses what was meant by a key or a choice that does not exist. */
final class Spelling {
  private Spelling() {}

  static String unknownKey(String name, String section, List<String> known) {
    String nearest = nearest(name, known);
    if (distance(name, nearest) > Math.max(1, name.length() / 4)) {
      List<String> elsewhere =
          paths(Settings.class, "")
              .filter(path -> path.equals(name) || path.endsWith("." + name))
              .toList();
      if (!elsewhere.isEmpty()) {
        return "unknown key; did you mean %s? Check the indentation: each level is its own key"
            .formatted(String.join(" or ", elsewhere));
      }
    }
    return "unknown key; did you mean " + Slot.join(section, nearest) + "?";
  }

  static String unknownChoice(String text, List<String> choices) {
    return "\"%s\" is not one of %s; did you mean %s?"
        .formatted(
            text, String.join(", ", choices), nearest(text.toLowerCase(Locale.ROOT), choices));
  }

  private static Stream<String> paths(Class<?> section, String prefix) {
    return Slot.of(section).stream()
        .flatMap(
            slot -> {
              String path = Slot.join(prefix, slot.name());
              return Stream.concat(
                  Stream.of(path),
                  slot.nests() ? paths(slot.component().getType(), path) : Stream.empty());
            });
  }

  /** A candidate that holds the word, or is held by it, comes before one that only looks alike. */
  private static String nearest(String word, List<String> candidates) {
    return Collections.min(
        candidates,
        Comparator.comparingInt(
            candidate ->
                candidate.contains(word) || word.contains(candidate)
                    ? Math.min(2, distance(word, candidate))
                    : distance(word, candidate)));
  }

  /** Levenshtein's distance, one row at a time. */
  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
