package io.whittle.placement.planning;

import io.whittle.config.Version;
import io.whittle.placement.solver.Transcode;
import java.util.List;

/** Reports about pictures of 1000 bytes, with a phone version of 100 and a saver version of 50. */
public final class Reports {
  public static final Version PHONE = Version.parse("picture-w1080-s960-jp-keep").orElseThrow();
  public static final Version SAVER = Version.parse("picture-w720-s940-jp-keep").orElseThrow();

  private static final double NO = Transcode.CANNOT;

  private Reports() {}

  public static ResourceDemand picture(long id, double original, double phone, double saver) {
    return new ResourceDemand(
        id,
        List.of(Version.ORIGINAL, PHONE, SAVER),
        new double[] {original, phone, saver},
        new long[] {1000, 100, 50},
        200,
        new double[][] {{0, 80, 60}, {NO, 0, 20}, {NO, NO, 0}});
  }

  public static NodeReport top(String node, long budget, ResourceDemand... resources) {
    return new NodeReport(node, new Uplink(null, 200, 0), budget, List.of(resources));
  }

  public static NodeReport under(
      String parent, String node, long budget, ResourceDemand... resources) {
    return new NodeReport(node, new Uplink(parent, 5, 0), budget, List.of(resources));
  }
}
