package io.whittle.cache.policy;

import java.util.List;

/**
 * A ledger's accounts at one moment.
 *
 * @param drops how many entries eviction has removed
 * @param demotions how many it has cut down to their metadata
 * @param promotions how many went from metadata to full
 */
public record Totals(
    long budgetBytes,
    long usedBytes,
    long drops,
    long demotions,
    long promotions,
    List<VersionTotals> versions) {}
