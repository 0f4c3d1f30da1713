package io.whittle.config.value;

import org.jspecify.annotations.Nullable;

/** A pattern in which {@code *} stands for any run of characters, and nothing else is special. */
public final class Glob {
  private final String text;
  private final String[] pieces;

  private Glob(String text) {
    this.text = text;
    this.pieces = text.split("\\*", -1);
  }

  public static Glob parse(String text) {
    return new Glob(text);
  }

  /** Whether the whole of the text matches. It never backtracks, so any text is safe to try. */
  public boolean matches(String candidate) {
    if (pieces.length == 1) {
      return candidate.equals(text);
    }
    if (!candidate.startsWith(pieces[0])) {
      return false;
    }
    int position = pieces[0].length();
    for (int i = 1; i < pieces.length - 1; i++) {
      int found = candidate.indexOf(pieces[i], position);
      if (found < 0) {
        return false;
      }
      position = found + pieces[i].length();
    }
    String last = pieces[pieces.length - 1];
    return candidate.length() - last.length() >= position && candidate.endsWith(last);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Glob glob && text.equals(glob.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
