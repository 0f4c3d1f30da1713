package io.whittle.placement.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The multiple-choice knapsack: one option for each resource, within a budget of bytes.
 *
 * <p>Upgrades are taken in order of saving for each byte until one does not fit. Its slope puts a
 * price on a byte, and at that price every other option loses something against the one taken. The
 * best plan differs only in resources whose loss is small, so a dynamic program over those settles
 * it. That is exact unless the program's limits bind, and always within one upgrade of the best.
 */
final class Knapsack {
  private static final int MOST_RECONSIDERED = 64;
  private static final int MOST_STATES = 1000;

  private record Upgrade(int resource, int to, double slope) {}

  private record Doubt(int resource, double loss) {}

  /** A chain of departures from the options taken, and what they add up to. */
  private record Change(
      long bytes, double saving, double loss, int resource, int to, @Nullable Change earlier) {}

  private final List<Options> resources;
  private final int[] taken;
  private final PriorityQueue<Upgrade> upgrades =
      new PriorityQueue<>((one, other) -> Double.compare(other.slope(), one.slope()));
  private long room;

  private Knapsack(List<Options> resources, long budgetBytes) {
    this.resources = resources;
    this.taken = new int[resources.size()];
    this.room = Math.max(0, budgetBytes);
  }

  /** The chosen option of each resource. */
  static int[] solve(List<Options> resources, long budgetBytes) {
    return new Knapsack(resources, budgetBytes).solve();
  }

  private int[] solve() {
    IntStream.range(0, taken.length).forEach(this::queueUpgrade);
    while (!upgrades.isEmpty() && extraBytes(upgrades.element()) <= room) {
      take(upgrades.remove());
    }
    if (upgrades.isEmpty()) {
      return taken;
    }
    double price = upgrades.element().slope();
    int[] changed = taken.clone();
    long slack = room;
    double filled = fill();
    Change best = bestChange(changed, slack, price, price * slack - filled);
    if (best.saving() <= filled) {
      return taken;
    }
    for (Change change = best; change.earlier() != null; change = change.earlier()) {
      changed[change.resource()] = change.to();
    }
    return changed;
  }

  /** Takes the remaining upgrades that still fit, and says what they save. */
  private double fill() {
    double saving = 0;
    // Little room is left, so one pass spares taking nearly all of them from the heap in turn.
    upgrades.removeIf(upgrade -> extraBytes(upgrade) > room);
    while (!upgrades.isEmpty()) {
      Upgrade upgrade = upgrades.remove();
      if (extraBytes(upgrade) <= room) {
        saving += upgrade.slope() * extraBytes(upgrade);
        take(upgrade);
      }
    }
    return saving;
  }

  private Change bestChange(int[] base, long slack, double price, double tolerableLoss) {
    Change none = new Change(0, 0, 0, 0, 0, null);
    List<Change> states = List.of(none);
    for (Doubt doubt : doubts(base, price, tolerableLoss)) {
      int resource = doubt.resource();
      List<Change> next = new ArrayList<>(states);
      for (int to = 0; to < resources.get(resource).size(); to++) {
        for (int index = 0; to != base[resource] && index < states.size(); index++) {
          Change change = extend(states.get(index), resource, base[resource], to, price);
          if (change.loss() < tolerableLoss) {
            next.add(change);
          }
        }
      }
      states = undominated(next);
    }
    return states.stream()
        .filter(change -> change.bytes() <= slack)
        .max(Comparator.comparingDouble(Change::saving))
        .orElse(none);
  }

  private List<Doubt> doubts(int[] base, double price, double tolerableLoss) {
    List<Doubt> doubts = new ArrayList<>();
    for (int resource = 0; resource < base.length; resource++) {
      double least = tolerableLoss;
      for (int to = 0; to < resources.get(resource).size(); to++) {
        if (to != base[resource]) {
          least = Math.min(least, loss(resources.get(resource), base[resource], to, price));
        }
      }
      if (least < tolerableLoss) {
        doubts.add(new Doubt(resource, least));
      }
    }
    doubts.sort(Comparator.comparingDouble(Doubt::loss));
    return doubts.subList(0, Math.min(doubts.size(), MOST_RECONSIDERED));
  }

  private Change extend(Change earlier, int resource, int from, int to, double price) {
    Options options = resources.get(resource);
    return new Change(
        earlier.bytes() + options.bytes()[to] - options.bytes()[from],
        earlier.saving() + options.savings()[to] - options.savings()[from],
        earlier.loss() + loss(options, from, to, price),
        resource,
        to,
        earlier);
  }

  private static double loss(Options options, int from, int to, double price) {
    return price * (options.bytes()[to] - options.bytes()[from])
        - (options.savings()[to] - options.savings()[from]);
  }

  private static List<Change> undominated(List<Change> states) {
    states.sort(Comparator.comparingLong(Change::bytes));
    List<Change> front = new ArrayList<>();
    for (Change state : states) {
      if (front.isEmpty() || state.saving() > front.get(front.size() - 1).saving()) {
        front.add(state);
      }
    }
    if (front.size() <= MOST_STATES) {
      return front;
    }
    front.sort(Comparator.comparingDouble(Change::loss));
    return front.subList(0, MOST_STATES);
  }

  private long extraBytes(Upgrade upgrade) {
    long[] bytes = resources.get(upgrade.resource()).bytes();
    return bytes[upgrade.to()] - bytes[taken[upgrade.resource()]];
  }

  private void take(Upgrade upgrade) {
    room -= extraBytes(upgrade);
    taken[upgrade.resource()] = upgrade.to();
    queueUpgrade(upgrade.resource());
  }

  private void queueUpgrade(int resource) {
    Options options = resources.get(resource);
    int to = options.steepestFrom(taken[resource]);
    if (to >= 0) {
      upgrades.add(new Upgrade(resource, to, options.slope(taken[resource], to)));
    }
  }
}
