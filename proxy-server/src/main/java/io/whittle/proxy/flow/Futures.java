package io.whittle.proxy.flow;

import java.util.concurrent.CompletionException;

/** What CompletableFuture leaves to its users. */
final class Futures {
  private Futures() {}

  /** The failure itself, without the wrapper that a dependent stage puts around it. */
  static Throwable cause(Throwable failure) {
    Throwable inner = failure.getCause();
    return failure instanceof CompletionException && inner != null ? inner : failure;
  }
}
