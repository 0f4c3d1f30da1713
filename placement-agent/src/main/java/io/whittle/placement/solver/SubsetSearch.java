package io.whittle.placement.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses copies by branch and bound, for costs of any shape.
 *
 * <p>Each demand takes the best offer among the chosen copies, so a copy can only gain less once
 * others are chosen. The sum of the largest single gains therefore bounds what a branch can reach.
 * The best gain is tried first, which makes the first leaf the greedy plan, and the search can stop
 * at any time with a good answer.
 */
final class SubsetSearch {
  /**
   * Each level of the search keeps a list of candidates. This bounds their memory and the stack.
   */
  private static final long MAX_LISTED = 4_000_000;

  private static final int STEPS_PER_OFFER = 2;
  private static final int STEPS_PER_CANDIDATE = 100;

  /** The copies to choose from, and the demands that they serve. */
  interface Market {
    int copies();

    int demands();

    /** Tells what the copy would save, against the origin, for each demand that it can reach. */
    void offers(int copy, Offers offers);
  }

  /** Hears offers. */
  interface Offers {
    void offer(int demand, double saving);
  }

  /** The best copies found, and whether the search ran to its end. */
  record Found(int[] copies, boolean optimal) {}

  private record Replaced(int demand, double saving) {}

  private final Market market;
  private final double price;
  private final double[] savings;
  private final int[] chosen;
  private final Effort effort = new Effort();
  private int[] best = new int[0];
  private double bestSaving;
  private double gain;

  private SubsetSearch(Market market, int most, double price) {
    this.market = market;
    this.price = price;
    this.savings = new double[market.demands()];
    this.chosen = new int[most];
  }

  /** At most {@code most} copies, each charged {@code price}; never worse than {@code start}. */
  static Found run(Market market, int most, double price, int[] start) {
    SubsetSearch search = new SubsetSearch(market, most, price);
    if ((long) most * market.copies() > MAX_LISTED || !search.beginWith(start)) {
      return new Found(start, false);
    }
    search.extend(IntStream.range(0, market.copies()).toArray(), 0, 0);
    Arrays.sort(search.best);
    return new Found(search.best, !search.effort.exhausted());
  }

  private boolean beginWith(int[] start) {
    double saving = 0;
    for (int copy : start) {
      if (effort.exhausted()) {
        return false;
      }
      saving += gainOf(copy);
      choose(copy);
    }
    Arrays.fill(savings, 0);
    if (saving >= 0) {
      best = start.clone();
      bestSaving = saving;
    }
    return true;
  }

  private void extend(int[] candidates, int count, double saving) {
    if (saving > bestSaving) {
      bestSaving = saving;
      best = Arrays.copyOf(chosen, count);
    }
    if (count == chosen.length) {
      return;
    }
    double[] gains = new double[candidates.length];
    for (int index = 0; index < gains.length && !effort.exhausted(); index++) {
      gains[index] = gainOf(candidates[index]);
    }
    int[] order = Arrays.stream(Ranking.descending(gains)).filter(at -> gains[at] > 0).toArray();
    for (int rank = 0; rank < order.length && !effort.exhausted(); rank++) {
      double reachable = saving;
      for (int at = rank; at < Math.min(order.length, rank + chosen.length - count); at++) {
        reachable += gains[order[at]];
      }
      if (reachable <= bestSaving) {
        return;
      }
      chosen[count] = candidates[order[rank]];
      List<Replaced> replaced = choose(chosen[count]);
      int[] rest = Arrays.stream(order, rank + 1, order.length).map(at -> candidates[at]).toArray();
      extend(rest, count + 1, saving + gains[order[rank]]);
      replaced.forEach(old -> savings[old.demand()] = old.saving());
    }
  }

  private double gainOf(int copy) {
    gain = -price;
    effort.spend(STEPS_PER_CANDIDATE);
    market.offers(
        copy,
        (demand, saving) -> {
          effort.spend(STEPS_PER_OFFER);
          if (saving > savings[demand]) {
            gain += saving - savings[demand];
          }
        });
    return gain;
  }

  private List<Replaced> choose(int copy) {
    List<Replaced> replaced = new ArrayList<>();
    market.offers(
        copy,
        (demand, saving) -> {
          effort.spend(STEPS_PER_OFFER);
          if (saving > savings[demand]) {
            replaced.add(new Replaced(demand, savings[demand]));
            savings[demand] = saving;
          }
        });
    return replaced;
  }
}
