package io.whittle.proxy.listener;

/** The pipeline event that asks a connection to close as soon as it has nothing in flight. */
enum Stopping {
  EVENT
}
