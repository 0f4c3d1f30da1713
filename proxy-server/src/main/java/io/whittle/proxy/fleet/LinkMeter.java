package io.whittle.proxy.fleet;

import io.netty.buffer.ByteBuf;
import io.netty.channel.EventLoop;
import io.whittle.cache.store.BodyReader;
import io.whittle.config.FleetSettings;
import io.whittle.placement.planning.Uplink;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Upstream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Times the responses from above, and learns from them which node is the parent. */
final class LinkMeter implements Upstream {
  /** A shorter body comes with its head, and says nothing about bandwidth. */
  private static final long LEAST_TIMED_BYTES = 32 * 1024;

  /** After so many answers in a row from one node, a change of parent is believed. */
  private static final int SETTLED = 32;

  private final Upstream upstream;
  private final RecentValues latencies = new RecentValues();
  private final RecentValues millisPerMegabyte = new RecentValues();
  private @Nullable String parent;
  private int answersInARow;

  LinkMeter(Upstream upstream) {
    this.upstream = upstream;
  }

  /**
   * A parent's slower answers include its own fetches and transcodes, so only the quickest show the
   * link. A tier of several parents has no one name, and is planned as if it were the origin.
   */
  synchronized Uplink uplink() {
    double share = parent == null ? 0.5 : 0.1;
    return new Uplink(
        answersInARow >= SETTLED ? parent : null,
        latencies.quantile(share),
        millisPerMegabyte.quantile(share));
  }

  @Override
  public Runnable send(Request request, Payload body, EventLoop loop, Listener listener) {
    long startNanos = System.nanoTime();
    return upstream.send(
        request,
        body,
        loop,
        listener.except(
            (status, fields, payload) -> {
              latencies.add(millisSince(startNanos));
              List<String> names = fields.list(Introduction.FIELD);
              if (!names.isEmpty()) {
                heardFrom(names.get(names.size() - 1));
              }
              listener.response(status, fields.without(Introduction.FIELD), timed(payload));
            }));
  }

  private synchronized void heardFrom(String name) {
    if (FleetSettings.NAME.matcher(name).matches()) {
      int more = name.equals(parent) ? Math.min(SETTLED, answersInARow + 1) : 1;
      answersInARow = parent == null ? SETTLED : more;
      parent = name;
    }
  }

  private Payload timed(Payload payload) {
    if (payload instanceof Payload.Streamed streamed && payload.length() >= LEAST_TIMED_BYTES) {
      return new Payload.Streamed(new Timed(streamed.reader(), payload.length()), payload.length());
    }
    return payload;
  }

  private static double millisSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e6;
  }

  private final class Timed implements BodyReader {
    private final BodyReader body;
    private final long bytes;
    private final long startNanos = System.nanoTime();

    Timed(BodyReader body, long bytes) {
      this.body = body;
      this.bytes = bytes;
    }

    @Override
    public void read(Sink sink) {
      body.read(
          new Sink() {
            @Override
            public void chunk(ByteBuf chunk) {
              sink.chunk(chunk);
            }

            @Override
            public void end() {
              millisPerMegabyte.add(millisSince(startNanos) * 1e6 / bytes);
              sink.end();
            }

            @Override
            public void fail(Throwable cause) {
              sink.fail(cause);
            }
          });
    }

    @Override
    public void close() {
      body.close();
    }
  }
}
