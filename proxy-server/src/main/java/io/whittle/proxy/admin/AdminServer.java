package io.whittle.proxy.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.whittle.config.value.HostPort;
import io.whittle.proxy.observe.Metrics;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/** The admin port's server. It has threads of its own, so it answers while the proxy is busy. */
public final class AdminServer implements AutoCloseable {
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(4);

  private AdminServer(HttpServer server) {
    this.server = server;
  }

  public static AdminServer start(HostPort listen, Metrics metrics, BooleanSupplier ready)
      throws IOException {
    AdminServer admin = new AdminServer(HttpServer.create(listen.resolve(), 0));
    admin.server.setExecutor(admin.threads);
    admin.server.createContext("/metrics", call -> send(call, 200, metrics.scrape()));
    admin.server.createContext("/healthz", call -> send(call, 200, "ok\n"));
    admin.server.createContext(
        "/readyz",
        call -> {
          boolean yes = ready.getAsBoolean();
          send(call, yes ? 200 : 503, yes ? "ready\n" : "not ready\n");
        });
    admin.server.start();
    return admin;
  }

  public InetSocketAddress address() {
    return server.getAddress();
  }

  private static void send(HttpExchange call, int status, String text) throws IOException {
    try (call) {
      byte[] body = text.getBytes(UTF_8);
      call.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
      call.sendResponseHeaders(status, body.length);
      call.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
