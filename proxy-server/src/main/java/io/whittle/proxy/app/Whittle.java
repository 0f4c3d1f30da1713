package io.whittle.proxy.app;

import io.whittle.cache.store.Resource;
import io.whittle.cache.store.Store;
import io.whittle.config.Settings;
import io.whittle.config.file.SettingsChange;
import io.whittle.config.file.SettingsException;
import io.whittle.placement.planning.Plan;
import io.whittle.proxy.admin.AdminServer;
import io.whittle.proxy.device.Choices;
import io.whittle.proxy.device.Device;
import io.whittle.proxy.device.Devices;
import io.whittle.proxy.fleet.Membership;
import io.whittle.proxy.flow.Flow;
import io.whittle.proxy.flow.Parts;
import io.whittle.proxy.listener.Listeners;
import io.whittle.proxy.message.Exchange;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.net.Transport;
import io.whittle.proxy.observe.Observer;
import io.whittle.proxy.origin.OriginClient;
import io.whittle.proxy.pages.LocalSite;
import io.whittle.proxy.placement.Listening;
import io.whittle.proxy.placement.Placement;
import io.whittle.transcoder.pool.WorkerPool;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running proxy. It owns every thread, process, socket and file lock, and closes them. */
public final class Whittle implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Whittle.class);

  /** What has been started, the latest first, which is the order of closing. */
  private final Deque<AutoCloseable> started;

  private final Supplier<Settings> config;
  private final Choices choices = new Choices();
  private final Observer observer;
  private final Store store;
  private final WorkerPool workers;
  private final Flow flow;
  private final Placement placement;
  private final AdminServer admin;
  private final Listeners listeners;
  private volatile Settings settings;
  private volatile Devices devices;
  private volatile LocalSite localSite;
  private volatile boolean serving;

  private Whittle(Supplier<Settings> config, InstantSource clock, Deque<AutoCloseable> started)
      throws IOException {
    this.started = started;
    this.config = config;
    Settings initial = config.get();
    settings = initial;
    localSite = new LocalSite(initial, choices);
    devices = new Devices(initial, choices);
    observer = own(Observer.start(initial.log(), clock));
    store = own(StoreSetup.open(initial.cache()));
    workers = own(WorkerPool.start(initial.workers(), initial.limits()));
    Transport transport = own(Transport.start());
    OriginClient origins = new OriginClient(transport, this::settings, observer);
    Membership membership = own(new Membership(initial, origins, clock));
    Listening listening = new Listening(observer.metrics());
    Meters meters = new Meters(observer.metrics(), store, workers, listening);
    Parts parts =
        new Parts(
            this::settings, clock, this::identify, store, membership.upstream(), workers, meters);
    flow = own(new Flow(parts));
    placement =
        own(
            new Placement(
                parts, flow, transport.loops()::next, listening, membership, observer.metrics()));
    admin = own(AdminServer.start(initial.admin().listen(), observer.metrics(), this::ready));
    transport.own().add(admin.address());
    Exchange.Handler handler = membership.introducing(this::handle);
    listeners = own(Listeners.start(transport, this::settings, handler, origins, observer, clock));
    observer.metrics().gauge("connections", "Open client connections.", listeners::connections);
    admin.mount(new Administration(this), observer.history());
    // Last, since a large directory would take the CPU from the rest of the start.
    store.takeStock();
    serving = true;
  }

  /** Returns once the listeners are bound. After a failure nothing is left running. */
  public static Whittle start(Settings settings, InstantSource clock) throws IOException {
    return start(() -> settings, clock);
  }

  /** Asks {@code config} for the settings now, and again at each {@link #reloadConfig}. */
  public static Whittle start(Supplier<Settings> config, InstantSource clock) throws IOException {
    Deque<AutoCloseable> started = new ArrayDeque<>();
    try {
      return new Whittle(config, clock, started);
    } catch (IOException | RuntimeException e) {
      closeAll(started);
      throw e;
    }
  }

  public Settings settings() {
    return settings;
  }

  public InetSocketAddress proxyAddress() {
    return listeners.proxyAddress();
  }

  public InetSocketAddress adminAddress() {
    return admin.address();
  }

  /** In the order of {@code sites}. */
  public List<InetSocketAddress> siteAddresses() {
    return listeners.siteAddresses();
  }

  public Store store() {
    return store;
  }

  /** The resources of a URL, newest first. */
  public CompletableFuture<List<Resource>> stored(String url) {
    return flow.stored(url);
  }

  public WorkerPool workers() {
    return workers;
  }

  public Observer observer() {
    return observer;
  }

  /** Whether it is listening, is not stopping, and has a worker that can take a picture. */
  public boolean ready() {
    CompletableFuture<Void> loaded = workers.ready();
    return serving && loaded.isDone() && !loaded.isCompletedExceptionally();
  }

  /** The placement plan in force. */
  public Optional<Plan> plan() {
    return placement.plan();
  }

  /** Drops a URL or a prefix, here and across the fleet, and tells how many resources went here. */
  public CompletableFuture<Integer> purge(String url, boolean prefix) {
    return placement.purge(url, prefix);
  }

  /** Reads the config again, and applies what is live. A bad one is thrown, and changes nothing. */
  public synchronized SettingsChange reloadConfig() {
    try {
      SettingsChange change = SettingsChange.between(settings, config.get());

      reload(change.inForce());
      log.info("Reloaded. {}", change.summary());
      return change;
    } catch (SettingsException bad) {
      log.error("Not reloaded, so the old settings stay in force: {}", bad.getMessage());
      throw bad;
    }
  }

  /** Applies settings that differ from those in force only in keys that are live. */
  public void reload(Settings changed) {
    listeners.reload(changed);
    devices = new Devices(changed, choices);
    localSite = new LocalSite(changed, choices);
    settings = changed;
    store.setBudget(StoreSetup.budget(changed.cache()));
  }

  /** Lets the exchanges in flight finish, for a bounded time, and then stops. */
  @Override
  public synchronized void close() {
    if (serving) {
      serving = false;
      listeners.stop(settings.proxy().stopGrace());
      closeAll(started);
    }
  }

  private void handle(Exchange exchange) {
    (LocalSite.owns(exchange.request()) ? localSite : flow).handle(exchange);
  }

  private Device identify(Request request) {
    return devices.identify(request);
  }

  private <T extends AutoCloseable> T own(T part) {
    started.push(part);
    return part;
  }

  private static void closeAll(Deque<AutoCloseable> parts) {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        log.warn("A part of Whittle did not stop cleanly", e);
      }
    }
  }
}
