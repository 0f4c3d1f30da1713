package io.whittle.proxy.listener;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.whittle.cache.store.BodyReader;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.testing.BareProxy;
import io.whittle.proxy.testing.RawClient;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the listener makes of each kind of payload, and of a handler that goes wrong. */
class PayloadTest {
  @AutoClose final BareProxy proxy = BareProxy.start("");
  @AutoClose final RawClient client = proxy.connect();

  /** Gives one byte at a time on the calling thread, and then ends or fails. */
  private static final class Trickle implements BodyReader {
    private final boolean fails;
    private int left;
    private volatile boolean closed;

    Trickle(int bytes, boolean fails) {
      this.left = bytes;
      this.fails = fails;
    }

    @Override
    public void read(Sink sink) {
      if (left-- > 0) {
        sink.chunk(Unpooled.wrappedBuffer(new byte[] {'x'}));
      } else if (fails) {
        sink.fail(new IOException("damaged"));
      } else {
        sink.end();
      }
    }

    @Override
    public void close() {
      closed = true;
    }
  }

  private void answer(Payload payload) {
    proxy.answerWith(exchange -> exchange.respond(BareProxy.response(payload)));
  }

  @Test
  void sendsARegionOfAFileAndLeavesTheFileOpen(@TempDir Path folder) throws IOException {
    byte[] content = RelayTest.randomBytes(5_000_000);
    AtomicInteger done = new AtomicInteger();
    try (FileChannel file = FileChannel.open(Files.write(folder.resolve("body"), content))) {
      answer(new Payload.Region(file, 10, 4_000_000, done::incrementAndGet));

      byte[] body = client.get("http://a/").body();
      client.request("HEAD", "http://a/", null);

      assertThat(Arrays.equals(body, Arrays.copyOfRange(content, 10, 4_000_010))).isTrue();
      proxy.entries(2);
      assertThat(done).hasValue(2);
      assertThat(file.isOpen()).isTrue();
    }
  }

  @Test
  void pumpsAReaderThatAlwaysAnswersAtOnce() {
    Trickle reader = new Trickle(50_000, false);
    answer(new Payload.Streamed(reader, 50_000));

    assertThat(client.get("http://a/").body()).hasSize(50_000);
    assertThat(reader.closed).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"3, true, 3", "3, true, -1", "3, false, 5", "5, false, 3"})
  void aBodyThatFailsOrMissesItsLengthNeverLooksWhole(int bytes, boolean fails, long length) {
    Trickle reader = new Trickle(bytes, fails);
    answer(new Payload.Streamed(reader, length));

    assertThat(client.get("http://a/").complete()).isFalse();
    assertThat(reader.closed).isTrue();
    assertThat(proxy.entries(1).get(0).complete()).isFalse();
  }

  @Test
  void anHttp10ClientSeesAResetWhereOnlyTheCloseWouldEndTheBody() {
    answer(new Payload.Streamed(new Trickle(3, true), -1));

    assertThat(client.send("GET http://a/ HTTP/1.0\r\n\r\n").read().complete()).isFalse();
  }

  @Test
  void aHandlerThatThrowsGives500() {
    proxy.answerWith(
        exchange -> {
          throw new IllegalStateException("a bug, on purpose");
        });

    assertThat(client.get("http://a/").status()).isEqualTo(500);
  }
}
