package io.whittle.proxy.origin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.Reply.Framing;
import io.whittle.proxy.testing.ScriptedOrigin;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OriginFaultTest {
  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start();
  @AutoClose final BareProxy proxy = BareProxy.start("");
  @AutoClose final RawClient client = proxy.connect();

  @ParameterizedTest
  @CsvSource({"LENGTH, false", "CHUNKED, false", "LENGTH, true", "CHUNKED, true", "CLOSE, true"})
  void aBodyThatIsCutOffNeverLooksWhole(Framing framing, boolean reset) {
    Reply reply = Reply.ok("0123456789").framing(framing);
    origin.route("/", reset ? reply.resetAt(4) : reply.cutAt(4));

    assertThat(client.get(origin.url("/")).complete()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "SSH-2.0-OpenSSH\r\n",
        "HTTP/1.1 200 OK\r\nContent-Le",
        "HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab",
        "HTTP/1.1 200 OK\r\nContent-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n",
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: gzip, chunked\r\n\r\n0\r\n\r\n",
        "HTTP/1.1 101 Switching\r\nUpgrade: x\r\n\r\n",
        "HTTP/1.0 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab",
        "HTTP/1.0 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n",
        "HTTP/1.1 200 OK\r\nContent-Length: +2\r\n\r\nab",
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked, other\r\n\r\n0\r\n\r\n",
        "HTTP/1.1 407 Sign in\r\nProxy-Authenticate: Basic\r\nContent-Length: 0\r\n\r\n",
        "HTTP/1.1 1000 Big\r\n\r\n"
      })
  void aMalformedResponseIsA502(String bytes) {
    origin.route("/", Reply.raw(bytes));

    Received response = client.get(origin.url("/"));

    assertThat(response.status()).isEqualTo(502);
    assertThat(response.text()).startsWith("127.0.0.1:" + origin.port());
    assertThat(origin.requests()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HTTP/1.0 200 OK\nX: y\n\nok",
        "HTTP/1.1 200\r\nContent-Length: 2\r\nContent-Length: 2\r\n\r\nok",
        "HTTP/1.1 200 OK\r\nX : folded\r\n line\r\nContent-Length: 2\r\n\r\nok"
      })
  void aSloppyButUnambiguousResponseIsFramedAfresh(String bytes) {
    origin.route("/", Reply.raw(bytes));

    assertThat(client.get(origin.url("/")).text()).isEqualTo("ok");
  }

  @Test
  void bytesAfterAResponseAreNotTakenForTheNext() {
    String extra = "HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nwrong";
    origin.route("/", Reply.ok("ok" + extra).field("Content-Length", "2"), Reply.ok("right"));

    assertThat(client.get(origin.url("/")).text()).isEqualTo("ok");
    assertThat(client.get(origin.url("/")).text()).isEqualTo("right");
  }

  @Test
  void aRefusedConnectionAndAnUnknownNameAreNamed() {
    origin.close();

    assertThat(client.get(origin.url("/")).text()).contains("Cannot connect", "refused");
    Received unknown = client.get("http://unknown.test/");
    assertThat(unknown.status()).isEqualTo(502);
    assertThat(unknown.text()).contains("unknown.test", "dns.hosts-only");
  }

  @Test
  void silenceIsA504BeforeTheHeadAndACutAfterIt() {
    proxy.reload("origin: {read-timeout: 400ms}");
    origin.route("/head", Reply.ok("late").stallAt(Reply.BEFORE_HEAD, new CountDownLatch(1)));
    origin.route("/body", Reply.ok("late").stallAt(2, new CountDownLatch(1)));

    Received response = client.get(origin.url("/head"));

    assertThat(response.status()).isEqualTo(504);
    assertThat(response.text()).contains("origin.read-timeout");
    assertThat(client.get(origin.url("/body")).complete()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"GET, 200, 3", "POST, 502, 2"})
  void onlyAnIdempotentRequestIsRetriedOnAStaleConnection(String method, int status, int seen) {
    Reply ok = Reply.ok("ok");
    origin.route("/", ok, ok.cutAt(Reply.BEFORE_HEAD), ok);
    client.get(origin.url("/"));

    assertThat(client.request(method, origin.url("/"), null).status()).isEqualTo(status);
    assertThat(origin.requests()).hasSize(seen);
  }

  @Test
  void retriesOnlyOnceAndNotAfterTheFirstByte() {
    origin.route("/", Reply.ok("ok"));
    origin.route("/dead", Reply.ok("").resetAt(Reply.BEFORE_HEAD));
    origin.route("/begun", Reply.raw("HTTP/1.1 2"));

    for (String path : List.of("/dead", "/begun")) {
      client.get(origin.url("/"));
      assertThat(client.get(origin.url(path)).status()).isEqualTo(502);
    }
    assertThat(origin.requests("/dead")).hasSize(2);
    assertThat(origin.requests("/begun")).hasSize(1);
  }

  @Test
  void anEarlyResponseToAnUploadReachesTheClient() {
    origin.route("/", Reply.status(413).body("too large").early());

    Received response =
        client.begin("PUT", origin.url("/"), "Content-Length", "1000000").send("some").read();

    assertThat(response.text()).isEqualTo("too large");
    assertThat(response.field("Connection")).isEqualTo("close");
    await().until(() -> origin.openConnections() == 0);
  }

  @Test
  void aConnectionThatSomeoneSignedInIsNotShared() {
    origin.route("/", Reply.ok("ok"));

    client.get(origin.url("/"), "Authorization", "NTLM abcd");
    client.get(origin.url("/"));

    assertThat(origin.lastRequest().connection()).isEqualTo(2);
  }

  @Test
  void anUnusedConnectionIsClosed() {
    proxy.reload("origin: {idle-timeout: 200ms}");
    origin.route("/", Reply.ok("ok"));

    assertThat(client.get(origin.url("/")).status()).isEqualTo(200);
    await().until(() -> origin.openConnections() == 0);
  }
}
