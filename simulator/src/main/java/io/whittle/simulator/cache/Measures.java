package io.whittle.simulator.cache;

/**
 * What one cache did with one workload. Times are in milliseconds.
 *
 * @param hits requests whose version was stored
 * @param transcodeHits requests made in full from a stored source
 * @param metaHits requests made from a stored source and their stored analysis
 * @param bytes the size of all responses
 * @param byteHits the size of those that hit
 * @param originBytes the size of all that was fetched
 * @param reward what the hits would have cost as misses
 * @param meanCost the time that a request spent on fetching and transcoding
 */
public record Measures(
    long requests,
    long hits,
    long transcodeHits,
    long metaHits,
    long bytes,
    long byteHits,
    long originBytes,
    double reward,
    double meanCost) {

  double hitShare() {
    return (double) hits / (double) requests;
  }

  double byteHitShare() {
    return (double) byteHits / (double) Math.max(1, bytes);
  }
}
