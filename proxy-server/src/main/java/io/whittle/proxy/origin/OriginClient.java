package io.whittle.proxy.origin;

import io.netty.channel.EventLoop;
import io.whittle.cache.http.Fields;
import io.whittle.config.Settings;
import io.whittle.proxy.message.Journal;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Upstream;
import io.whittle.proxy.net.Parked;
import io.whittle.proxy.net.Transport;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Sends requests and opens tunnels. Each event loop has its own pool and its own resolver. */
public final class OriginClient implements Upstream {
  private final Dialer dialer;
  private final Supplier<Settings> settings;
  private final Journal journal;
  private final Map<EventLoop, Pool> pools = new ConcurrentHashMap<>();

  /** Hears of a tunnel's far end, or of why there is none. */
  public interface TunnelListener {
    void connected(Parked origin);

    void failed(Failure failure);
  }

  /** Hears an ordinary answer, or else that the origin has switched protocols. */
  public interface UpgradeListener extends Listener {
    void switched(Fields fields, Parked origin);
  }

  /** Its connections close with the transport. */
  public OriginClient(Transport transport, Supplier<Settings> settings, Journal journal) {
    this.dialer = new Dialer(transport, settings.get());
    this.settings = settings;
    this.journal = journal;
  }

  @Override
  public Runnable send(Request request, Payload body, EventLoop loop, Listener listener) {
    return start(new Fetch(request, body, listener, journal, dialer.via(request)), loop);
  }

  /** Sends a request that asks for a WebSocket, and is otherwise like {@link #send}. */
  public Runnable upgrade(Request request, EventLoop loop, UpgradeListener listener) {
    return send(request, Payload.NONE, loop, listener);
  }

  /**
   * Connects to the host and port of a CONNECT request.
   *
   * @return an action, for the loop, that gives the attempt up
   */
  public Runnable tunnel(Request request, EventLoop loop, TunnelListener listener) {
    Dial.Listener adapter =
        new Dial.Listener() {
          @Override
          public void connected(Parked origin, Dial.Speaks speaks) {
            listener.connected(origin);
          }

          @Override
          public void failed(Failure failure) {
            listener.failed(failure);
          }
        };
    Destination destination = Destination.of(request, Destination.Use.TUNNEL);
    Dial dial = new Dial(dialer, settings.get(), destination, dialer.via(request), loop, adapter);
    dial.start();
    return dial::cancel;
  }

  private Runnable start(Fetch fetch, EventLoop loop) {
    pools.computeIfAbsent(loop, unused -> new Pool(dialer, settings, loop)).send(fetch);
    return fetch::cancel;
  }
}
