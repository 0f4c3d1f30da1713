package io.whittle.cache.store;

import io.whittle.config.Rendition;
import org.jspecify.annotations.Nullable;

/**
 * One version of a resource, in full or as its analysis alone.
 *
 * @param full whether the bytes are held; otherwise only the analysis is
 * @param source the key of the version that it was made from, and that the analysis is of
 * @param transcodeMillis the measured cost of making it, analysis included
 * @param encodeMillis the measured cost of making it with the analysis at hand
 */
public record StoredVersion(
    Blob blob,
    boolean full,
    Rendition rendition,
    String source,
    @Nullable String analysis,
    double transcodeMillis,
    double encodeMillis) {
  private static final Rendition UNTOUCHED = new Rendition("original", "", 0, 0, 0, 0, "");

  public static StoredVersion original(Blob blob) {
    return new StoredVersion(blob, true, UNTOUCHED, "", null, 0, 0);
  }

  StoredVersion demoted() {
    return new StoredVersion(
        blob, false, rendition, source, analysis, transcodeMillis, encodeMillis);
  }
}
