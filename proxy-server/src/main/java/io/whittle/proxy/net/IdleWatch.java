package io.whittle.proxy.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOutboundBuffer;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Notices that a channel has been silent for too long, at the cost of one field write per activity.
 * A slow tick counts silent periods, so the action runs up to a quarter late, and again after each
 * further limit of silence. Progress within a long write counts as activity.
 */
public final class IdleWatch {
  private static final int TICKS = 4;

  private final Channel channel;
  private final Runnable expired;
  private Duration limit = Duration.ZERO;
  private @Nullable Future<?> ticking;
  private boolean touched;
  private int silentTicks;
  private long lastOutput;

  public IdleWatch(Channel channel, Runnable expired) {
    this.channel = channel;
    this.expired = expired;
  }

  /** Starts counting from now. Cheap when the limit is the same as before. */
  public void start(Duration newLimit) {
    if (ticking != null && newLimit.equals(limit)) {
      touch();
      return;
    }
    stop();
    limit = newLimit;
    silentTicks = 0;
    long period = limit.toNanos() / TICKS;
    ticking =
        channel
            .eventLoop()
            .scheduleWithFixedDelay(this::tick, period, period, TimeUnit.NANOSECONDS);
  }

  public void touch() {
    touched = true;
  }

  public void stop() {
    if (ticking != null) {
      ticking.cancel(false);
      ticking = null;
    }
  }

  private void tick() {
    long output = outputMark();
    silentTicks = touched || output != lastOutput ? 0 : silentTicks + 1;
    touched = false;
    lastOutput = output;
    if (silentTicks == TICKS) {
      silentTicks = 0;
      expired.run();
    }
  }

  private long outputMark() {
    ChannelOutboundBuffer pending = channel.unsafe().outboundBuffer();
    return pending == null ? 0 : pending.totalPendingWriteBytes() * 31 + pending.currentProgress();
  }
}
