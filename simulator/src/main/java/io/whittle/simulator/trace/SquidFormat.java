package io.whittle.simulator.trace;

import io.whittle.simulator.chance.Hashes;
import io.whittle.simulator.workload.Access;
import io.whittle.simulator.workload.Link;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Squid's native log: time, elapsed ms, client, result/status, bytes, method, URL and more.
 *
 * <p>The elapsed time of a miss is the fetch time. That of a hit says nothing about the origin, so
 * a hit is given the mean of the misses on its host so far.
 */
final class SquidFormat implements LineFormat {
  private static final Pattern RESULT = Pattern.compile("[A-Z_-]+/\\d{1,3}");
  private static final int FIELDS = 7;

  private final Link link;
  private final Map<String, DoubleSummaryStatistics> missesByHost = new HashMap<>();

  SquidFormat(Link link) {
    this.link = link;
  }

  static boolean fits(String line) {
    return fits(Columns.split(line, Columns.BLANKS));
  }

  private static boolean fits(List<String> fields) {
    return fields.size() >= FIELDS && RESULT.matcher(fields.get(3)).matches();
  }

  @Override
  public @Nullable Access parse(String line) {
    List<String> fields = Columns.split(line, Columns.BLANKS);
    if (!fits(fields)) {
      throw new IllegalArgumentException(
          "expected time, elapsed, client, result/status, bytes, method and URL in "
              + Columns.quote(line));
    }
    String result = fields.get(3);
    if (!fields.get(5).equals("GET") || !result.endsWith("/200") || result.contains("ABORTED")) {
      return null;
    }
    long elapsed = Columns.wholeNumber("elapsed time", fields.get(1));
    long bytes = Columns.bytes("size", fields.get(4));
    String url = fields.get(6);
    // The size includes headers, which vary, so it tells objects apart only if the query was cut.
    long resource = Hashes.of(Hashes.of(url), url.endsWith("?") ? bytes : 0);
    return Access.toOriginal(resource, bytes, fetchMillis(url, result, elapsed, bytes));
  }

  @Override
  public String name() {
    return "Squid log";
  }

  private double fetchMillis(String url, String result, long elapsed, long bytes) {
    int path = url.indexOf('/', url.indexOf("//") + 2);
    String host = path < 0 ? url : url.substring(0, path);
    DoubleSummaryStatistics misses =
        missesByHost.computeIfAbsent(host, unseen -> new DoubleSummaryStatistics());
    if (result.contains("MISS") || result.contains("_MODIFIED")) {
      misses.accept((double) elapsed);
      return (double) elapsed;
    }
    return misses.getCount() > 0 ? misses.getAverage() : link.fetchMillis(bytes);
  }
}
