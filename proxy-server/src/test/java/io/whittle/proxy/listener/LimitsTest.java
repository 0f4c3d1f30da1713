package io.whittle.proxy.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Clients that are slow, silent, too many or gone. */
class LimitsTest {
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();

  @Test
  void aHeadThatTricklesInGets408() {
    try (BareProxy proxy = BareProxy.start("limits: {header-time: 300ms}");
        RawClient client = proxy.connect()) {
      client.send("GET http://a/ HTTP/1.1\r\n");
      CompletableFuture<Received> response = CompletableFuture.supplyAsync(client::read);

      await().until(() -> client.send("X: y\r\n") != null && response.isDone());

      assertThat(response.join().status()).isEqualTo(408);
      assertThat(response.join().text()).contains("limits.header-time");
    }
  }

  @Test
  void anIdleConnectionIsClosedButOneThatWaitsForItsOriginIsNot() {
    CountDownLatch release = new CountDownLatch(1);
    origin.route("/", Reply.ok("late").stallAt(Reply.BEFORE_HEAD, release));
    try (BareProxy proxy = BareProxy.start("limits: {idle-time: 400ms}");
        RawClient waiting = proxy.connect().begin("GET", origin.url("/"))) {
      for (int i = 0; i < 2; i++) {
        try (RawClient idle = proxy.connect()) {
          assertThat(idle.ended()).isTrue();
        }
      }
      release.countDown();

      assertThat(waiting.read().text()).isEqualTo("late");
    }
  }

  @Test
  void anUploadThatStallsGets408() {
    try (BareProxy proxy = BareProxy.start("limits: {idle-time: 400ms}");
        RawClient client = proxy.connect()) {
      client.begin("PUT", origin.url("/"), "Content-Length", "10").send("half");

      assertThat(client.read().status()).isEqualTo(408);
      await().until(() -> origin.connections() == 1 && origin.openConnections() == 0);
      assertThat(origin.requests()).isEmpty();
    }
  }

  @Test
  void anUploadThatIsCutOffNeverLooksWholeToTheOrigin() {
    try (BareProxy proxy = BareProxy.start("");
        RawClient client = proxy.connect()) {
      client.begin("PUT", origin.url("/"), "Transfer-Encoding", "chunked").send("1\r\na\r\n");
      await().until(() -> origin.connections() == 1);

      assertThat(client.shutdownOutput().read().status()).isEqualTo(400);
      await().until(() -> origin.openConnections() == 0);
      assertThat(origin.requests()).isEmpty();
    }
  }

  @Test
  void aClientThatStopsReadingHoldsTheOriginBackAndIsDropped() {
    int size = 64 << 20;
    origin.route("/", Reply.ok("a/b", new byte[size]));
    try (BareProxy proxy = BareProxy.start("limits: {idle-time: 500ms}");
        RawClient client = proxy.connect().begin("GET", origin.url("/"))) {
      assertThat(proxy.entries(1).get(0).complete()).isFalse();
      assertThat(proxy.fetchedBytes()).isLessThan(size / 2);
      assertThat(client.read().complete()).isFalse();
      await().until(() -> origin.openConnections() == 0);
    }
  }

  @Test
  void aClientThatResetsTakesItsFetchWithIt() {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        BareProxy proxy = BareProxy.start("");
        RawClient client = proxy.connect()) {
      client.begin("GET", "http://127.0.0.1:" + silent.getLocalPort() + "/");
      try (Socket fetch = silent.accept()) {
        assertThat(fetch.getInputStream().read()).isEqualTo('G');
        client.reset();

        assertThat(fetch.getInputStream().readAllBytes()).endsWith('\n');
        assertThat(proxy.entries(1).get(0).status()).isZero();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void aConnectionTooManyGets429UntilAnotherCloses() {
    origin.route("/", Reply.ok("x"));
    try (BareProxy proxy = BareProxy.start("limits: {connections-per-client: 1}")) {
      try (RawClient first = proxy.connect()) {
        first.get(origin.url("/"));
        Received second = proxy.get(origin.url("/"));

        assertThat(second.status()).isEqualTo(429);
        assertThat(second.text()).contains("limits.connections-per-client");
      }
      await().until(() -> proxy.get(origin.url("/")).status() == 200);
    }
  }
}
