package io.whittle.simulator.trace;

import io.whittle.simulator.workload.Access;
import io.whittle.simulator.workload.Link;
import org.jspecify.annotations.Nullable;

/** Reads the lines of one kind of trace, in order. */
interface LineFormat {
  /**
   * The request on a line, or null if the line is sound but is of no concern to a cache.
   *
   * @throws IllegalArgumentException with the cause, if the line is bad
   */
  @Nullable Access parse(String line);

  String name();

  /** The format of a trace that starts with this line. */
  static LineFormat of(String firstLine, Link link) {
    if (firstLine.startsWith("{")) {
      return new WhittleFormat(link);
    }
    return SquidFormat.fits(firstLine) ? new SquidFormat(link) : new PlainFormat(firstLine, link);
  }
}
