package io.whittle.proxy.net;

import io.netty.channel.EventLoop;
import java.util.concurrent.RejectedExecutionException;

/** Hands work to an event loop that may have been stopped. */
public final class Loops {
  private Loops() {}

  /** Runs the task on the loop, or else {@code ifStopped} on this thread. */
  public static void execute(EventLoop loop, Runnable task, Runnable ifStopped) {
    try {
      loop.execute(task);
    } catch (RejectedExecutionException stopped) {
      ifStopped.run();
    }
  }
}
