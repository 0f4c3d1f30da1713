package io.whittle.proxy.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.whittle.cache.store.BodyReader;
import io.whittle.config.Reason;
import io.whittle.config.Settings;
import io.whittle.proxy.device.Terminal;
import io.whittle.proxy.message.Exchange;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.message.Verdict;
import io.whittle.transcoder.description.UsageEnvironment;
import io.whittle.transcoder.task.Refusal;
import java.io.ByteArrayOutputStream;

/** Takes an MPEG-21 usage environment description, and answers with its token as plain text. */
final class UsageEnvironmentForm implements Exchange.Handler {
  /** Descriptions take a few kilobytes. One is held on the heap and parsed on an event loop. */
  private static final int MOST_BYTES = 64 * 1024;

  private final Settings settings;

  UsageEnvironmentForm(Settings settings) {
    this.settings = settings;
  }

  @Override
  public void handle(Exchange exchange) {
    if (!(exchange.body() instanceof Payload.Streamed body)) {
      exchange.respond(refusal("the request has no body"));
    } else if (body.length() > MOST_BYTES) {
      exchange.respond(tooLong());
    } else {
      body.reader().read(new Upload(exchange, body.reader()));
    }
  }

  private Response answer(byte[] xml) {
    try {
      UsageEnvironment described =
          UsageEnvironment.parse(xml, settings.limits().descriptionDepth());
      String token = Terminal.of(described, settings).token();
      return Response.local(200, "text/plain", (token + "\n").getBytes(UTF_8), Verdict.local(null))
          .plus("Whittle-Profile", token);
    } catch (Refusal unusable) {
      return refusal(String.valueOf(unusable.getMessage()));
    }
  }

  private static Response tooLong() {
    return refusal("it is longer than " + MOST_BYTES + " bytes");
  }

  private static Response refusal(String cause) {
    String message = "Whittle cannot use this usage environment description: " + cause;
    return Response.text(400, Reason.BAD_REQUEST, message);
  }

  private final class Upload implements BodyReader.Sink {
    private final Exchange exchange;
    private final BodyReader reader;
    private final ByteArrayOutputStream received = new ByteArrayOutputStream();

    Upload(Exchange exchange, BodyReader reader) {
      this.exchange = exchange;
      this.reader = reader;
    }

    @Override
    public void chunk(ByteBuf chunk) {
      received.writeBytes(ByteBufUtil.getBytes(chunk));
      chunk.release();
      exchange
          .loop()
          .execute(
              received.size() > MOST_BYTES ? () -> respond(tooLong()) : () -> reader.read(this));
    }

    @Override
    public void end() {
      exchange.loop().execute(() -> respond(answer(received.toByteArray())));
    }

    @Override
    public void fail(Throwable cause) {
      exchange.loop().execute(() -> respond(refusal("the request's body was cut off")));
    }

    private void respond(Response response) {
      exchange.respond(response);
      reader.close();
    }
  }
}
