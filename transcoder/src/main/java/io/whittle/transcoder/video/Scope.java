package io.whittle.transcoder.video;

import java.util.ArrayDeque;
import java.util.Deque;

/** Owns native handles and files, and closes them in reverse order. */
final class Scope implements AutoCloseable {
  private final Deque<AutoCloseable> owned = new ArrayDeque<>();

  <T extends AutoCloseable> T own(T resource) {
    owned.push(resource);
    return resource;
  }

  void onClose(Runnable action) {
    owned.push(action::run);
  }

  @Override
  public void close() {
    RuntimeException failure = new IllegalStateException("could not release everything");
    while (!owned.isEmpty()) {
      try {
        owned.pop().close();
      } catch (Exception cause) {
        failure.addSuppressed(cause);
      }
    }
    if (failure.getSuppressed().length > 0) {
      throw failure;
    }
  }
}
