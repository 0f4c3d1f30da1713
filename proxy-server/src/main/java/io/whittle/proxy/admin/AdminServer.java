package io.whittle.proxy.admin;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.whittle.config.value.HostPort;
import io.whittle.proxy.observe.History;
import io.whittle.proxy.observe.Metrics;
import io.whittle.proxy.pages.AutoConfig;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The admin port's server. It has threads of its own, so it answers while the proxy is busy. */
public final class AdminServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AdminServer.class);
  private static final int MOST_THREADS = 64;
  private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

  static {
    // Without limits, the JDK's server lets a client that stalls hold a thread for ever.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "30");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "300");
  }

  private final HttpServer server;
  private final Routes routes = new Routes();
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0,
          MOST_THREADS,
          1,
          TimeUnit.MINUTES,
          new SynchronousQueue<>(),
          new DefaultThreadFactory("whittle-admin", true));

  private AdminServer(HttpServer server) {
    this.server = server;
  }

  /** Serves health and metrics at once. The rest comes with {@link #mount}. */
  public static AdminServer start(HostPort listen, Metrics metrics, BooleanSupplier ready)
      throws IOException {
    AdminServer admin = new AdminServer(bind(listen));
    admin.routes.get("/metrics", call -> call.send(200, PROMETHEUS_TEXT, metrics.scrape()));
    admin.routes.get("/healthz", call -> call.text(200, "ok"));
    admin.routes.get(
        "/readyz",
        call -> {
          boolean yes = ready.getAsBoolean();
          call.text(yes ? 200 : 503, yes ? "ready" : "not ready");
        });
    admin.server.setExecutor(admin.threads);
    admin.server.createContext("/", admin::handle);
    admin.server.start();
    return admin;
  }

  /** Adds the API, the dashboard and the PAC file. */
  public void mount(Backend backend, History history) {
    new Api(backend, history).addTo(routes);
    Dashboard.addTo(routes);
    routes.get(
        AutoConfig.PATH,
        call -> {
          boolean secure = backend.settings().proxy().tls() != null;
          String script = AutoConfig.script(call.header("Host"), backend.proxyAddress(), secure);
          call.send(200, AutoConfig.CONTENT_TYPE, script);
        });
  }

  public InetSocketAddress address() {
    return server.getAddress();
  }

  private static HttpServer bind(HostPort listen) throws IOException {
    try {
      return HttpServer.create(listen.resolve(), 0);
    } catch (IOException failure) {
      throw new BindException(
          "cannot listen on " + listen + " (admin.listen): " + failure.getMessage());
    }
  }

  private void handle(HttpExchange exchange) throws IOException {
    Call call = new Call(exchange);
    try {
      routes.answer(call);
    } catch (ApiError refused) {
      call.json(refused.status(), Map.of("error", String.valueOf(refused.getMessage())));
    } catch (RuntimeException bug) {
      LOG.error("The admin route {} failed", call.path(), bug);
      call.json(500, Map.of("error", "internal error; see the server's log"));
    } finally {
      exchange.close();
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdown();
  }
}
