package io.whittle.cache.policy;

/**
 * The accounts of one version key, over all resources.
 *
 * @param alpha metadata size over full size, or NaN until a version with metadata was offered
 * @param beta time with metadata over time without, or NaN likewise
 */
public record VersionTotals(
    String version,
    long fullEntries,
    long fullBytes,
    long metadataEntries,
    long metadataBytes,
    double alpha,
    double beta) {}
