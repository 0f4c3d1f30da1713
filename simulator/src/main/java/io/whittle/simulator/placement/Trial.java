package io.whittle.simulator.placement;

/**
 * One scheme's result under one set of conditions.
 *
 * @param cachePercent each cache, as a percentage of the bytes of a server's originals
 * @param proxies how many nodes have a cache; 0 when all have
 */
public record Trial(
    String scheme, double skew, double cachePercent, int proxies, Measures measures) {}
