package io.whittle.placement.planning;

import io.whittle.config.Version;
import io.whittle.placement.solver.Link;
import io.whittle.placement.solver.PathProblem;
import io.whittle.placement.solver.PathSolver;
import io.whittle.placement.solver.Transcode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One resource at one node on the way from its clients to the origin. */
final class Stop {
  /**
   * Nodes restart and shards move, so a tier's own version keeps a little worth even while the
   * nodes below it serve every request. It is held when nothing else needs the room.
   */
  private static final double STANDBY_SHARE = 0.01;

  private final ResourceDemand resource;
  private final @Nullable Stop parent;
  private final List<Stop> children = new ArrayList<>(0);
  private final double[] link;

  /** The node's own demand, and after {@link #hold} below it, what those nodes send up. */
  private final double[] rates;

  private double rateBelow;

  /** The version that the path solver gave this tier, as a set; empty on a node that is alone. */
  private int assigned;

  private int held;
  private double saving;

  Stop(ResourceDemand resource, @Nullable Stop parent, double[] link) {
    this.resource = resource;
    this.parent = parent;
    this.link = link;
    this.rates = new double[link.length];
    if (parent != null) {
      parent.children.add(this);
    }
  }

  void addDemand(double[] own) {
    double total = 0;
    for (int version = 0; version < rates.length; version++) {
      rates[version] += own[version];
      total += own[version];
    }
    for (Stop stop = this; stop != null; stop = stop.parent) {
      stop.rateBelow += total;
    }
  }

  /**
   * Gives this stop and all below it a version each. The busiest way down is one path problem, in
   * which a side branch counts as demand at its fork. Each side branch is then a problem of its
   * own, with the prices at the fork in place of the origin.
   */
  void assignTiers() {
    if (parent == null && children.isEmpty()) {
      return;
    }
    List<Stop> path = new ArrayList<>();
    for (Stop stop = this; stop != null; stop = stop.busiestChild()) {
      path.add(stop);
    }
    double[][] frequency = path.stream().map(Stop::demandAtFork).toArray(double[][]::new);
    List<Link> links =
        path.stream().map(stop -> new Link(stop == this ? pricesAbove() : stop.link)).toList();
    Transcode transcode = new Transcode.Matrix(resource.transcodeMillis());
    int[] kept = PathSolver.solve(new PathProblem(frequency, links, transcode)).choices();
    for (int index = 0; index < kept.length; index++) {
      Stop stop = path.get(index);
      stop.assigned = 1 << kept[index];
      stop.held = stop.assigned;
      stop.sideBranches().forEach(Stop::assignTiers);
    }
  }

  /** The best sets to hold here. Each that is not empty has the assigned version. */
  Options options() {
    int count = rates.length;
    long[] bytes = new long[1 << count];
    double[] savings = new double[1 << count];
    double[] above = pricesAbove();
    double[] prices = Arrays.copyOf(above, count * bytes.length);
    double standby =
        assigned == 0
            ? 0
            : STANDBY_SHARE * rateBelow * above[Integer.numberOfTrailingZeros(assigned)];
    for (int set = 1; set < bytes.length; set++) {
      int added = Integer.numberOfTrailingZeros(set);
      int rest = set & (set - 1);
      double[] transcode = resource.transcodeMillis()[added];
      double total = standby;
      for (int version = 0; version < count; version++) {
        double without = prices[rest * count + version];
        double price = transcode[version] < without ? transcode[version] : without;
        prices[set * count + version] = price;
        total += rates[version] * (above[version] - price);
      }
      bytes[set] = bytes[rest] + resource.bytes()[added];
      savings[set] = (set & assigned) == assigned ? total : 0;
    }
    return Options.best(bytes, savings);
  }

  /** Settles what is held here, and sends the requests that are cheaper above to the parent. */
  void hold(int set, double expectedSaving) {
    held = set;
    saving = expectedSaving;
    if (parent != null) {
      double[] above = pricesAbove();
      double[] here = prices();
      for (int version = 0; version < rates.length; version++) {
        parent.rates[version] += here[version] < above[version] ? 0 : rates[version];
      }
    }
  }

  /** The plan's entry, once every node has settled. Empty when there is nothing to say. */
  Optional<Plan.Entry> entry() {
    if (held == 0 && assigned == 0) {
      return Optional.empty();
    }
    List<Version> hold = new ArrayList<>();
    List<Version> shed = new ArrayList<>();
    List<Long> bytes = new ArrayList<>();
    double[] prices = prices();
    for (int version = 0; version < rates.length; version++) {
      // The top tier's original is all that spares the origin when a new version is wanted.
      boolean lastOriginal = parent == null && version == 0;
      if (holds(version)) {
        hold.add(resource.versions().get(version));
        bytes.add(resource.bytes()[version]);
      } else if (assigned != 0 && !lastOriginal && !wouldSave(version, prices)) {
        shed.add(resource.versions().get(version));
      }
    }
    return hold.isEmpty() && shed.isEmpty()
        ? Optional.empty()
        : Optional.of(new Plan.Entry(resource.resource(), hold, shed, bytes, saving));
  }

  private boolean wouldSave(int copy, double[] prices) {
    double[] transcode = resource.transcodeMillis()[copy];
    return IntStream.range(0, rates.length)
        .anyMatch(version -> rates[version] > 0 && transcode[version] < prices[version]);
  }

  private boolean holds(int version) {
    return (held & (1 << version)) != 0;
  }

  private double[] prices() {
    double[] prices = pricesAbove();
    for (int copy = 0; copy < prices.length; copy++) {
      for (int version = 0; holds(copy) && version < prices.length; version++) {
        prices[version] = Math.min(prices[version], resource.transcodeMillis()[copy][version]);
      }
    }
    return prices;
  }

  private double[] pricesAbove() {
    if (parent == null) {
      return link.clone();
    }
    double[] prices = parent.prices();
    Arrays.setAll(prices, version -> prices[version] + link[version]);
    return prices;
  }

  private @Nullable Stop busiestChild() {
    return children.stream().max(Comparator.comparingDouble(stop -> stop.rateBelow)).orElse(null);
  }

  private List<Stop> sideBranches() {
    Stop busiest = busiestChild();
    return children.stream().filter(child -> child != busiest).toList();
  }

  private double[] demandAtFork() {
    double[] demand = rates.clone();
    sideBranches().forEach(branch -> branch.addLeftOver(demand));
    return demand;
  }

  /** Each stop of a side branch is expected to serve its own most requested version. */
  private void addLeftOver(double[] demand) {
    int most = 0;
    for (int version = 0; version < rates.length; version++) {
      demand[version] += rates[version];
      most = rates[version] > rates[most] ? version : most;
    }
    demand[most] -= rates[most];
    children.forEach(child -> child.addLeftOver(demand));
  }
}
