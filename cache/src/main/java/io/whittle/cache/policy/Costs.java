package io.whittle.cache.policy;

/**
 * What one version takes to keep and to make again.
 *
 * @param fullBytes all the space that it takes when held in full
 * @param metadataBytes the space that it takes when held as metadata, or 0 if it has no analysis
 * @param fetchMillis the time to fetch its resource
 * @param transcodeMillis the time to make it, analysis included; 0 for an original
 * @param encodeMillis the time to make it when its metadata is at hand
 * @param maybeSource false if it is known that no other version can be made from it
 */
public record Costs(
    long fullBytes,
    long metadataBytes,
    double fetchMillis,
    double transcodeMillis,
    double encodeMillis,
    boolean maybeSource) {

  public Costs {
    double millis = fetchMillis + transcodeMillis + encodeMillis;
    double least = Math.min(fetchMillis, Math.min(transcodeMillis, encodeMillis));
    if (fullBytes < 0 || metadataBytes < 0 || least < 0 || !Double.isFinite(millis)) {
      throw new IllegalArgumentException("sizes and times must be finite and not negative");
    }
  }

  /** Leaves it to {@link Surroundings#transcodeMillis} what can be made from this version. */
  public Costs(
      long fullBytes,
      long metadataBytes,
      double fetchMillis,
      double transcodeMillis,
      double encodeMillis) {
    this(fullBytes, metadataBytes, fetchMillis, transcodeMillis, encodeMillis, true);
  }

  /** For the origin's own bytes. */
  public static Costs ofOriginal(long bytes, double fetchMillis) {
    return new Costs(bytes, 0, fetchMillis, 0, 0);
  }
}
