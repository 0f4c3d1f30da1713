package io.whittle.transcoder.task;

import io.whittle.config.Reason;

/** Ends a task so that the client gets the original. The message is for the log. */
public final class Refusal extends RuntimeException {
  private final Reason reason;

  public Refusal(Reason reason, String detail) {
    super(detail);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
