package io.whittle.simulator.placement;

/**
 * The six measures of the papers, as expected values under the true request rates.
 *
 * @param delaySaving the share of the delay without caches that is saved
 * @param exactHits the share of requests served from a copy of the wanted version
 * @param anyVersionHits the share served from any copy
 * @param serverLoad the share of the requested bytes that servers send
 */
public record Measures(
    double delaySaving,
    double latencySeconds,
    double secondsPerKilobyte,
    double exactHits,
    double anyVersionHits,
    double serverLoad) {}
