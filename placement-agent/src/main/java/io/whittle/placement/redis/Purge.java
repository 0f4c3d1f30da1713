package io.whittle.placement.redis;

/** An order to drop one URL, or every URL that starts with a prefix. */
public record Purge(String url, boolean prefix) {
  public static final Purge EVERYTHING = new Purge("", true);

  public boolean covers(String candidate) {
    return prefix ? candidate.startsWith(url) : candidate.equals(url);
  }
}
