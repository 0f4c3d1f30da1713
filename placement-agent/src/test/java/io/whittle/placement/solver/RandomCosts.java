package io.whittle.placement.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded parts of problems, with either one cost for everything or a cost of its own for each. */
record RandomCosts(Random random, boolean constant) {
  double[] frequency(int versions) {
    return random.doubles(versions).map(x -> x < 0.3 ? 0 : random.nextInt(30)).toArray();
  }

  double[][] frequency(int nodes, int versions) {
    return Stream.generate(() -> frequency(versions)).limit(nodes).toArray(double[][]::new);
  }

  List<Link> links(int nodes, int versions) {
    int least = random.nextInt(3) * 8;
    int spread = 1 + random.nextInt(15);
    return Stream.generate(() -> random.ints(constant ? 1 : versions, least, least + spread))
        .map(costs -> new Link(costs.asDoubleStream().toArray()))
        .limit(nodes)
        .toList();
  }

  Transcode transcode(int versions) {
    if (constant || random.nextInt(5) == 0) {
      return new Transcode.Linear(random.nextInt(10) / 2.0);
    }
    boolean gaps = random.nextBoolean();
    double[][] costs = new double[versions][versions];
    for (int from = 0; from < versions; from++) {
      for (int to = 0; to < versions; to++) {
        boolean able = (to > from) != (gaps && random.nextInt(6) == 0);
        costs[from][to] = to == from ? 0 : able ? random.nextInt(13) : Transcode.CANNOT;
      }
    }
    return new Transcode.Matrix(costs);
  }

  /** A forest whose nodes are numbered in no particular order. */
  int[] parents(int nodes) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, nodes).boxed().toList());
    Collections.shuffle(order, random);
    int[] parents = new int[nodes];
    for (int index = 0; index < nodes; index++) {
      int above = random.nextBoolean() ? index - 1 : random.nextInt(index + 1) - 1;
      parents[order.get(index)] = above < 0 ? Tree.ORIGIN : order.get(above);
    }
    return parents;
  }
}
