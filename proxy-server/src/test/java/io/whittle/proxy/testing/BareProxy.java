package io.whittle.proxy.testing;

import static org.awaitility.Awaitility.await;

import io.whittle.cache.http.Fields;
import io.whittle.config.Outcome;
import io.whittle.config.Settings;
import io.whittle.config.file.SettingsFile;
import io.whittle.proxy.listener.Listeners;
import io.whittle.proxy.message.Exchange;
import io.whittle.proxy.message.Journal;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.message.Upstream;
import io.whittle.proxy.message.Verdict;
import io.whittle.proxy.net.Transport;
import io.whittle.proxy.origin.OriginClient;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;

/**
 * The listeners and the origin client with nothing between them but a relay, or a test's handler.
 */
public final class BareProxy implements AutoCloseable, Journal {
  private static final Map<String, String> DEFAULT_SECTIONS =
      Map.of(
          "proxy:", "{listen: '127.0.0.1:0'}",
          "access:", "{private-origins: [127.0.0.0/8]}",
          "dns:", "{hosts-only: true, hosts: {origin.test: 127.0.0.1, other.test: 127.0.0.1}}");

  private final Transport transport;
  private final OriginClient origins;
  private final Listeners listeners;
  private final Queue<Entry> entries = new ConcurrentLinkedQueue<>();
  private final Queue<Request> requests = new ConcurrentLinkedQueue<>();
  private final LongAdder fetched = new LongAdder();
  private volatile Settings settings;
  private volatile Exchange.Handler handler = this::relay;

  public BareProxy(Transport transport, String yaml) {
    this.transport = transport;
    settings = parse(yaml);
    try {
      origins = new OriginClient(transport, () -> settings, this);
      listeners =
          Listeners.start(
              transport, () -> settings, this::handle, origins, this, InstantSource.system());
    } catch (RuntimeException e) {
      transport.close();
      throw e;
    }
  }

  /** Unless the YAML has its own, loopback origins are allowed and two test names resolve. */
  public static BareProxy start(String yaml) {
    return new BareProxy(Transport.start(), yaml);
  }

  /** An access section that allows loopback origins, and tunnels to this port. */
  public static String tunnelsTo(int port) {
    return "access: {private-origins: [127.0.0.0/8], connect-ports: [" + port + "]}\n";
  }

  /** A response for a test's handler to give. */
  public static Response response(Payload payload) {
    return response(200, Fields.EMPTY, payload);
  }

  private static Response response(int status, Fields fields, Payload payload) {
    return new Response(
        status, fields, Fields.EMPTY, payload, Verdict.untouched(Outcome.PASS, "original", null));
  }

  public void reload(String yaml) {
    settings = parse(yaml);
    listeners.reload(settings);
  }

  private static Settings parse(String yaml) {
    StringBuilder whole = new StringBuilder(yaml);
    DEFAULT_SECTIONS.forEach(
        (key, value) -> {
          if (yaml.lines().noneMatch(line -> line.startsWith(key))) {
            whole.append('\n').append(key).append(' ').append(value);
          }
        });
    return SettingsFile.parse(whole.toString());
  }

  public BareProxy answerWith(Exchange.Handler replacement) {
    handler = replacement;
    return this;
  }

  public InetSocketAddress address() {
    return listeners.proxyAddress();
  }

  public InetSocketAddress site() {
    return listeners.siteAddresses().get(0);
  }

  public RawClient connect() {
    return RawClient.connect(address());
  }

  public Received get(String url, String... fields) {
    return RawClient.fetch(address(), url, fields);
  }

  public Listeners listeners() {
    return listeners;
  }

  public Transport transport() {
    return transport;
  }

  /** The requests that reached the handler. */
  public List<Request> requests() {
    return List.copyOf(requests);
  }

  /** Waits until the journal has this many entries. */
  public List<Entry> entries(int count) {
    await().pollInterval(Duration.ofMillis(5)).until(() -> entries.size() >= count);
    return List.copyOf(entries);
  }

  public long fetchedBytes() {
    return fetched.sum();
  }

  @Override
  public void record(Entry entry) {
    entries.add(entry);
  }

  @Override
  public void fetched(long bytes) {
    fetched.add(bytes);
  }

  private void handle(Exchange exchange) {
    requests.add(exchange.request());
    handler.handle(exchange);
  }

  private void relay(Exchange exchange) {
    Upstream.Listener listener =
        new Upstream.Listener() {
          @Override
          public void interim(int status, Fields fields) {
            exchange.interim(status, fields);
          }

          @Override
          public void response(int status, Fields fields, Payload body) {
            exchange.respond(BareProxy.response(status, fields, body));
          }

          @Override
          public void failed(Upstream.Failure failure) {
            exchange.respond(failure.response());
          }
        };
    exchange.onAbandoned(
        origins.send(exchange.request(), exchange.body(), exchange.loop(), listener));
  }

  @Override
  public void close() {
    listeners.close();
    transport.close();
  }
}
