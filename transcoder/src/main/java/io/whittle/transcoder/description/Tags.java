package io.whittle.transcoder.description;

/**
 * Finds the tags of a document one after another. The JDK's parser reports no dependable offsets,
 * so this follows behind it, and only ever reads text that the parser has found well-formed.
 */
final class Tags {
  private final String text;
  private int position;

  /** A tag from its {@code <} to just past its {@code >}. */
  record Tag(int start, int end, boolean selfClosing) {}

  Tags(String text) {
    this.text = text;
  }

  Tag next() {
    int start = text.indexOf('<', position);
    while (skips(start, "<!--", "-->")
        || skips(start, "<![CDATA[", "]]>")
        || skips(start, "<?", "?>")) {
      start = text.indexOf('<', position);
    }
    int last = start;
    while (text.charAt(last) != '>') {
      char c = text.charAt(last);
      last = (c == '"' || c == '\'' ? text.indexOf(c, last + 1) : last) + 1;
    }
    position = last + 1;
    return new Tag(start, position, text.charAt(last - 1) == '/');
  }

  private boolean skips(int start, String opener, String closer) {
    if (!text.startsWith(opener, start)) {
      return false;
    }
    position = text.indexOf(closer, start + opener.length()) + closer.length();
    return true;
  }
}
