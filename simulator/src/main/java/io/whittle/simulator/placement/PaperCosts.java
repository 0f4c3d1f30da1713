package io.whittle.simulator.placement;

import io.whittle.placement.solver.Link;
import io.whittle.placement.solver.Transcode;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A paper's figures for links and objects. Carrying and transcoding both take time in proportion to
 * an object's size, so all costs here are for an object of the mean size, in seconds.
 */
record PaperCosts(double backboneDelay, double metropolitanDelay, double meanKilobytes) {
  static final int VERSIONS = 5;

  private static final double TRANSCODED_KILOBYTES_PER_SECOND = 20;

  /** The size of a version as a share of the original: 100, 80, 60, 40 and 20%. */
  static double share(int version) {
    return 1 - (double) version / VERSIONS;
  }

  static Link link(double delay) {
    return new Link(
        IntStream.range(0, VERSIONS).mapToDouble(each -> delay * share(each)).toArray());
  }

  /** A transcode reads its whole source. */
  Transcode transcode() {
    double[][] seconds = new double[VERSIONS][VERSIONS];
    for (int from = 0; from < VERSIONS; from++) {
      Arrays.fill(seconds[from], 0, from, Transcode.CANNOT);
      double reading = meanKilobytes * share(from) / TRANSCODED_KILOBYTES_PER_SECOND;
      Arrays.fill(seconds[from], from + 1, VERSIONS, reading);
    }
    return new Transcode.Matrix(seconds);
  }
}
