package io.whittle.cache.store;

import io.whittle.config.Reason;
import org.jspecify.annotations.Nullable;

/** Why a fill has no whole body to give. */
public final class NotSpooled extends Exception {
  private final Reason reason;

  NotSpooled(Reason reason, @Nullable Throwable cause) {
    super(reason.token(), cause, false, false);
    this.reason = reason;
  }

  /** The reason that a failure gives; for any other failure than this, the disk is to blame. */
  public static Reason reasonOf(Throwable failure) {
    return failure instanceof NotSpooled why ? why.reason : Reason.DISK_FAILED;
  }
}
