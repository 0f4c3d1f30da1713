package io.whittle.simulator.workload;

import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** A sequence of requests that is the same each time that it is played. */
public interface Workload {
  /**
   * Plays every request, in order.
   *
   * @param progress hears now and then what share has been played
   */
  void play(Consumer<Access> requests, DoubleConsumer progress);

  /** A sentence on where the requests come from. It may draw on the last play. */
  String description();
}
