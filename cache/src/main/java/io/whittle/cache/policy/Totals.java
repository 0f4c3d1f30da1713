package io.whittle.cache.policy;

import java.util.List;

/**
 * A ledger's accounts at one moment.
 *
 * @param demotions how many entries eviction has cut down to their metadata
 * @param promotions how many went from metadata to full
 */
public record Totals(
    long budgetBytes,
    long usedBytes,
    long demotions,
    long promotions,
    List<VersionTotals> versions) {}
