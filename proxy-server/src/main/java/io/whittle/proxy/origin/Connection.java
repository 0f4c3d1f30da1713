package io.whittle.proxy.origin;

/** A connection that a {@link Pool} can hand requests to. */
interface Connection {
  /** Whether it can take this request now. */
  boolean accepts(Fetch fetch);

  void send(Fetch fetch);

  /** Takes no more requests, and closes when those in progress have ended. */
  void retire();
}
