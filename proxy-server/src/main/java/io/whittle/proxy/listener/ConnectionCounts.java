package io.whittle.proxy.listener;

import io.netty.channel.Channel;
import java.net.InetAddress;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;

/** The open connections of each client address, over all listeners. */
final class ConnectionCounts {
  private final ConcurrentMap<InetAddress, Integer> counts = new ConcurrentHashMap<>();

  /** Counts the channel until it closes, and returns how many its client now has. */
  int add(InetAddress client, Channel channel) {
    int count = counts.merge(client, 1, Integer::sum);
    channel
        .closeFuture()
        .addListener(
            closed -> counts.computeIfPresent(client, (same, open) -> open == 1 ? null : open - 1));
    return count;
  }
}
