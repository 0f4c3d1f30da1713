package io.whittle.simulator.trace;

import org.jspecify.annotations.Nullable;

/** A trace cannot be read. The message names the file, the line if there is one, and the cause. */
public final class BadTraceException extends RuntimeException {
  BadTraceException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
