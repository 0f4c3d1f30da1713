package io.whittle.proxy.origin;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import io.whittle.config.OriginSettings;
import io.whittle.config.Settings;
import io.whittle.proxy.message.Upstream.Failure;
import io.whittle.proxy.net.Parked;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The open connections of one event loop, to which it is confined. */
final class Pool {
  private static final int MAX_IDLE_PER_DESTINATION = 256;

  private final Dialer dialer;
  private final Supplier<Settings> currentSettings;
  private final EventLoop loop;

  /** Idle HTTP/1 connections and all HTTP/2 ones, the most recently used first. */
  private final Map<Destination, Deque<Connection>> available = new HashMap<>();

  private Settings settings;

  /** A connection's place in the pool, and the settings under which it was allowed. */
  final class Berth {
    private final Destination destination;
    private final Settings dialledUnder;

    private Berth(Destination destination, Settings dialledUnder) {
      this.destination = destination;
      this.dialledUnder = dialledUnder;
    }

    OriginSettings timeouts() {
      return dialledUnder.origin();
    }

    void enter(Connection connection) {
      Deque<Connection> peers = available.get(destination);
      if (outdated(dialledUnder) || (peers != null && peers.size() >= MAX_IDLE_PER_DESTINATION)) {
        connection.retire();
      } else {
        available.computeIfAbsent(destination, unused -> new ArrayDeque<>()).addFirst(connection);
      }
    }

    void leave(Connection connection) {
      Deque<Connection> peers = available.get(destination);
      if (peers != null && peers.remove(connection) && peers.isEmpty()) {
        available.remove(destination);
      }
    }
  }

  Pool(Dialer dialer, Supplier<Settings> settings, EventLoop loop) {
    this.dialer = dialer;
    this.currentSettings = settings;
    this.settings = settings.get();
    this.loop = loop;
  }

  void send(Fetch fetch) {
    heedReload();
    Destination destination = fetch.destination();
    boolean viaParent = dialer.parent(settings) != null;
    Failure refusal = viaParent ? dialer.refusalBeforeParent(settings, destination) : null;
    if (refusal != null) {
      fetch.fail(refusal);
      return;
    }
    boolean shared = viaParent && destination.use() == Destination.Use.HTTP;
    Connection open = find(shared ? Destination.PARENT : destination, fetch);
    if (open == null) {
      dial(fetch);
    } else {
      fetch.retryWith(() -> dial(fetch));
      open.send(fetch);
    }
  }

  private @Nullable Connection find(Destination destination, Fetch fetch) {
    Deque<Connection> peers = available.get(destination);
    if (peers != null) {
      for (Connection connection : peers) {
        if (connection.accepts(fetch)) {
          return connection;
        }
      }
    }
    return null;
  }

  private void dial(Fetch fetch) {
    Settings under = settings;
    Dial.Listener listener =
        new Dial.Listener() {
          @Override
          public void connected(Parked origin, Dial.Speaks speaks) {
            open(origin, speaks, fetch.destination(), under).send(fetch);
          }

          @Override
          public void failed(Failure failure) {
            fetch.fail(failure);
          }
        };
    Dial dial = new Dial(dialer, under, fetch.destination(), fetch.via(), loop, listener);
    fetch.cancelWith(dial::cancel);
    dial.start();
  }

  private Connection open(Parked origin, Dial.Speaks speaks, Destination to, Settings under) {
    return switch (speaks) {
      case HTTP1 -> Http1Origin.open(origin, new Berth(to, under), null);
      case HTTP1_TO_PARENT ->
          Http1Origin.open(
              origin,
              new Berth(Destination.PARENT, under),
              Parent.of(requireNonNull(under.parent())));
      case HTTP2 -> Http2Origin.open(origin, new Berth(to, under));
    };
  }

  /** An address that was allowed when it was dialled may not be after a reload. */
  private void heedReload() {
    Settings current = currentSettings.get();
    if (outdated(current)) {
      settings = current;
      List<Connection> all = available.values().stream().flatMap(Deque::stream).toList();
      available.clear();
      all.forEach(Connection::retire);
    }
  }

  @SuppressWarnings("ReferenceEquality") // A reload makes a new instance, and equals is slow.
  private boolean outdated(Settings other) {
    return other != settings;
  }
}
