package io.whittle.proxy.listener;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersEncoder;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Headers;
import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Reply;
import io.whittle.proxy.testing.ScriptedOrigin;
import io.whittle.proxy.testing.TestAuthority;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a client that writes its own frames can send, here to the proxy's own TLS port. */
class Http2FramesTest {
  private static final int DATA = 0;
  private static final int HEADERS = 1;
  private static final int RESET = 3;
  private static final int SETTINGS = 4;
  private static final int END_STREAM = 1;
  private static final int END_HEADERS = 4;

  @AutoClose final ScriptedOrigin origin = ScriptedOrigin.start().route("/", Reply.ok("ok"));
  @AutoClose final DefaultHttp2HeadersEncoder encoder = new DefaultHttp2HeadersEncoder();
  @AutoClose BareProxy proxy;
  @AutoClose RawClient client;

  record Frame(int type, int flags, int stream, byte[] payload) {}

  @BeforeEach
  void start(@TempDir Path folder) {
    TestAuthority authority = TestAuthority.create(folder);
    proxy =
        BareProxy.start(
            "proxy: {listen: '127.0.0.1:0', tls: %s}\nlimits: {streams-per-connection: 2}\n"
                    .formatted(authority.listenerTls("proxy.test"))
                + BareProxy.tunnelsTo(origin.port()));
    client = proxy.connect().startTls(authority.clientContext(), "proxy.test", "h2");
    client.send("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
    write(SETTINGS, 0, 0, new byte[0]);
  }

  private void write(int type, int flags, int stream, byte[] payload) {
    ByteBuffer frame = ByteBuffer.allocate(9 + payload.length);
    client.send(
        frame
            .putInt(payload.length << 8 | type)
            .put((byte) flags)
            .putInt(stream)
            .put(payload)
            .array());
  }

  private void write(int stream, int flags, Http2Headers headers) throws Http2Exception {
    ByteBuf block = Unpooled.buffer();
    encoder.encodeHeaders(stream, headers, block);
    write(HEADERS, END_HEADERS | flags, stream, ByteBufUtil.getBytes(block));
  }

  private Frame next(int... types) {
    while (true) {
      ByteBuffer head = ByteBuffer.wrap(client.readBytes(9));
      int first = head.getInt();
      Frame frame =
          new Frame(first & 0xff, head.get(), head.getInt(), client.readBytes(first >>> 8));
      if (IntStream.of(types).anyMatch(type -> type == frame.type())) {
        return frame;
      }
    }
  }

  private Http2Headers get(String path) {
    return new DefaultHttp2Headers(false)
        .method("GET")
        .scheme("http")
        .authority("origin.test:" + origin.port())
        .path(path);
  }

  private Http2Headers connect() {
    return new DefaultHttp2Headers().method("CONNECT").authority("origin.test:" + origin.port());
  }

  @Test
  void cookieCrumbsAreJoined() throws Http2Exception {
    write(1, END_STREAM, get("/").add("cookie", "a=1").add("cookie", "b=2"));

    assertThat(next(DATA).payload()).asString().isEqualTo("ok");
    assertThat(origin.lastRequest().field("Cookie")).isEqualTo("a=1; b=2");
  }

  @Test
  void nothingThatWouldSplitAnHttp1RequestGetsThrough() throws Http2Exception {
    List<Http2Headers> requests =
        List.of(
            get("/ HTTP/1.1\r\nX: y"),
            get("/").method("GET / HTTP/1.1\r\nX:"),
            get("/").add("x", "y\r\nContent-Length: 5"),
            get("/").add("x", "y "),
            get("/").scheme(origin.url("/?")),
            connect().path("/"),
            get("/").authority("origin.test/path"),
            get("/").add("host", "other.test"));
    for (int i = 0; i < requests.size(); i++) {
      write(2 * i + 1, END_STREAM, requests.get(i));
      // Netty resets some of these streams, and the listener answers the rest with 400.
      Frame answer = next(RESET, HEADERS);
      while (answer.stream() != 2 * i + 1) {
        answer = next(RESET, HEADERS);
      }
    }
    assertThat(proxy.requests()).isEmpty();
    assertThat(origin.connections()).isZero();
  }

  @Test
  void aBodyShorterThanStatedNeverReachesTheOriginWhole() throws Http2Exception {
    write(1, 0, get("/").method("POST").add("content-length", "5"));
    write(DATA, END_STREAM, 1, new byte[2]);

    assertThat(next(RESET).stream()).isEqualTo(1);
    proxy.entries(1);
    assertThat(origin.requests()).isEmpty();
  }

  @Test
  void aStreamPastTheLimitIsRefused() throws Http2Exception {
    proxy.answerWith(exchange -> {});

    for (int stream = 1; stream <= 5; stream += 2) {
      write(stream, END_STREAM, get("/"));
    }

    Frame refusal = next(RESET);
    assertThat(refusal.stream()).isEqualTo(5);
    assertThat(refusal.payload()).containsExactly(0, 0, 0, 7);
    assertThat(proxy.requests()).hasSize(2);
  }

  @Test
  void aStreamCarriesATunnel() throws Http2Exception {
    write(1, 0, connect());
    write(DATA, END_STREAM, 1, "GET / HTTP/1.1\r\n\r\n".getBytes(US_ASCII));

    StringBuilder answer = new StringBuilder();
    for (Frame frame = next(DATA); (frame.flags() & END_STREAM) == 0; frame = next(DATA)) {
      answer.append(new String(frame.payload(), US_ASCII));
    }

    assertThat(answer).startsWith("HTTP/1.1 200").endsWith("ok");
    assertThat(proxy.entries(1).get(0).bytesOut()).isEqualTo(answer.length());
  }

  @Test
  void aGetThatEndsInAnEmptyFrameHasNoBody() throws Http2Exception {
    write(1, 0, get("/").add("host", "Origin.test:" + origin.port()));
    write(DATA, END_STREAM, 1, new byte[0]);

    assertThat(next(DATA).payload()).asString().isEqualTo("ok");
    assertThat(origin.lastRequest().field("Transfer-Encoding")).isNull();
  }

  @Test
  void aGetMayStillHaveABody() throws Http2Exception {
    write(1, 0, get("/"));
    write(DATA, END_STREAM, 1, "query".getBytes(US_ASCII));

    assertThat(next(DATA).payload()).asString().isEqualTo("ok");
    assertThat(origin.lastRequest().text()).isEqualTo("query");
  }

  @Test
  void aRefusedHeadHasNoBody() throws Http2Exception {
    write(1, END_STREAM, get("no-slash").method("HEAD"));

    assertThat(next(DATA).payload()).isEmpty();
    assertThat(proxy.entries(1).get(0).status()).isEqualTo(400);
  }

  @Test
  void aTunnelWhoseOriginResetsIsReset() throws Http2Exception {
    origin.route("/", Reply.ok("0123456789").resetAt(4));
    write(1, 0, connect());
    write(DATA, 0, 1, "GET / HTTP/1.1\r\n\r\n".getBytes(US_ASCII));

    Frame frame = next(DATA, RESET);
    while (frame.type() == DATA && (frame.flags() & END_STREAM) == 0) {
      frame = next(DATA, RESET);
    }

    assertThat(frame.type()).isEqualTo(RESET);
    assertThat(frame.payload()).containsExactly(0, 0, 0, 10);
  }
}
