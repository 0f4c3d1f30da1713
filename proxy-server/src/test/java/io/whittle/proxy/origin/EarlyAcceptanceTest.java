package io.whittle.proxy.origin;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.RawClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An origin that says yes before it has read the upload. The test itself plays that origin. */
class EarlyAcceptanceTest {
  private static final String ACCEPTED = "HTTP/1.1 202 Accepted\r\nContent-Length: 2\r\n\r\nok";

  @AutoClose final BareProxy proxy = BareProxy.start("");
  @AutoClose final RawClient client = proxy.connect();
  @AutoClose ServerSocket listener;
  @AutoClose Socket origin;

  @BeforeEach
  void listen() throws IOException {
    listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  }

  @Test
  void theRestOfTheUploadStillArrives() throws IOException {
    begin("half", ACCEPTED);
    await().until(() -> proxy.fetchedBytes() == 2);

    client.send("more");

    assertThat(read(8)).isEqualTo("halfmore");
    assertThat(client.read().text()).isEqualTo("ok");
  }

  @Test
  void anOriginThatThenLeavesHasStillAnswered() throws IOException {
    begin("half", ACCEPTED);
    assertThat(read(4)).isEqualTo("half");

    origin.close();

    assertThat(client.read().text()).isEqualTo("ok");
  }

  @Test
  void aHeadInPlaceOfContinueDoesNotHoldTheUploadBack() throws IOException {
    begin("halfmore", "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n", "Expect", "100-continue");

    assertThat(read(8)).isEqualTo("halfmore");
    origin.getOutputStream().write("ok".getBytes(US_ASCII));

    assertThat(client.read().text()).isEqualTo("ok");
  }

  private void begin(String sent, String answer, String... fields) throws IOException {
    String url = "http://127.0.0.1:" + listener.getLocalPort() + "/";
    String[] all =
        Stream.concat(Stream.of("Content-Length", "8"), Stream.of(fields)).toArray(String[]::new);
    client.begin("PUT", url, all).send(sent);
    origin = listener.accept();
    origin.setSoTimeout(30_000);
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      String next = read(1);
      assertThat(next).isNotEmpty();
      head.append(next);
    }
    origin.getOutputStream().write(answer.getBytes(US_ASCII));
  }

  private String read(int count) throws IOException {
    return new String(origin.getInputStream().readNBytes(count), US_ASCII);
  }
}
