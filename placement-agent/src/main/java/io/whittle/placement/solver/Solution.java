package io.whittle.placement.solver;

/**
 * A solver's answer.
 *
 * @param choices the kept versions or the chosen sites in rising order; for a path, the version of
 *     each node
 * @param optimal true only when it is proven that no plan costs less
 */
public record Solution(int[] choices, double cost, boolean optimal) {}
