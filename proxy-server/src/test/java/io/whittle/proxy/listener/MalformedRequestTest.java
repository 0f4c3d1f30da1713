package io.whittle.proxy.listener;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.proxy.message.Payload;
import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.RawClient;
import io.whittle.proxy.testing.Received;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class MalformedRequestTest {
  private static final String POST = "POST http://a/ HTTP/1.1\r\nHost: a\r\n";

  @AutoClose
  static final BareProxy PROXY =
      BareProxy.start("limits: {request-line: 1KB, headers: 2KB}")
          .answerWith(exchange -> exchange.respond(BareProxy.response(Payload.NONE)));

  static Stream<Arguments> requests() {
    return Stream.of(
        Arguments.of(
            400, POST + "Content-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n"),
        Arguments.of(400, POST + "Content-Length: 1\r\nContent-Length: 2\r\n\r\nab"),
        Arguments.of(400, POST + "Content-Length: 1, 2\r\n\r\nab"),
        Arguments.of(
            400, "POST http://a/ HTTP/1.0\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab"),
        Arguments.of(400, POST + "Content-Length: +1\r\n\r\na"),
        Arguments.of(400, POST + "Content-Length: -1\r\n\r\n"),
        Arguments.of(400, POST + "Content-Length: 0x1\r\n\r\na"),
        Arguments.of(400, POST + "Content-Length:\r\n\r\n"),
        Arguments.of(400, POST + "Content-Length: 99999999999999999999\r\n\r\n"),
        Arguments.of(400, POST + "Content-Length : 1\r\n\r\na"),
        Arguments.of(400, POST + "Transfer-Encoding: identity\r\n\r\n"),
        Arguments.of(400, POST + "Transfer-Encoding:\r\n\r\n"),
        Arguments.of(400, POST + "Transfer-Encoding: chunked, gzip\r\n\r\n0\r\n\r\n"),
        Arguments.of(400, POST + "Transfer-Encoding: chunked, chunked\r\n\r\n0\r\n\r\n"),
        Arguments.of(400, POST + "Transfer-Encoding: \013chunked\r\n\r\n0\r\n\r\n"),
        Arguments.of(501, POST + "Transfer-Encoding: gzip, chunked\r\n\r\n0\r\n\r\n"),
        Arguments.of(400, POST + "Transfer-Encoding: chunked\r\n\r\nzz\r\n"),
        Arguments.of(400, POST + "Transfer-Encoding: chunked\r\n\r\n1\r\nabc\r\n0\r\n\r\n"),
        Arguments.of(400, POST + "Transfer-Encoding: chunked\r\n\r\n1\na\r\n0\r\n\r\n"),
        Arguments.of(400, POST + "Transfer-Encoding: chunked\r\n\r\nffffffffffffffff1\r\n"),
        Arguments.of(400, "POST http://a/ HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n"),
        Arguments.of(400, POST + "X: a\nContent-Length: 1\r\n\r\na"),
        Arguments.of(400, POST + "X: a\rb\r\n\r\n"),
        Arguments.of(400, POST + "X: a\0b\r\n\r\n"),
        Arguments.of(400, POST + "No colon\r\n\r\n"),
        Arguments.of(400, POST + "Host: b\r\n\r\n"),
        Arguments.of(400, "GET http://a/ HTTP/1.1\r\n Host: a\r\n\r\n"),
        Arguments.of(400, "GET http://a/ HTTP/1.1\r\n\r\n"),
        Arguments.of(400, "GET http://user@a/ HTTP/1.1\r\nHost: a\r\n\r\n"),
        Arguments.of(400, "GET ftp://a/ HTTP/1.1\r\nHost: a\r\n\r\n"),
        Arguments.of(400, "GET / HTTP/1.1\r\nHost: a\r\n\r\n"),
        Arguments.of(400, "GET * HTTP/1.1\r\nHost: a\r\n\r\n"),
        Arguments.of(400, "CONNECT a HTTP/1.1\r\nHost: a\r\n\r\n"),
        Arguments.of(400, "CONNECT a:443 HTTP/1.1\r\nContent-Length: 1\r\n\r\na"),
        Arguments.of(400, "hello\r\n\r\n"),
        Arguments.of(505, "GET http://a/ HTTP/3.0\r\nHost: a\r\n\r\n"),
        Arguments.of(417, POST + "Expect: a-miracle\r\n\r\n"),
        Arguments.of(414, "GET http://a/" + "x".repeat(2000) + " HTTP/1.1\r\nHost: a\r\n\r\n"),
        Arguments.of(431, POST + "X: y\r\n".repeat(1000) + "\r\n"));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("requests")
  void isRefusedAndWhatFollowsIsNotTakenForARequest(int status, String request) {
    try (RawClient client = PROXY.connect()) {
      Received response = client.send(request + POST + "\r\n").read();

      assertThat(response.status()).isEqualTo(status);
      assertThat(response.result("reason")).isEqualTo("bad-request");
      assertThat(List.of("Via", "Cache-Status", "Date")).allMatch(response.fields()::has);
      assertThat(client.ended()).isTrue();
      assertThat(PROXY.requests()).isEmpty();
    }
  }
}
