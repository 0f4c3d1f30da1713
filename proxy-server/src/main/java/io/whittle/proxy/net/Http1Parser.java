package io.whittle.proxy.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.LastHttpContent;
import io.whittle.cache.http.Fields;
import io.whittle.config.LimitSettings;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Netty's HTTP/1 decoder, driven one step at a time. In a pipeline it would run ahead of the
 * exchange in progress; here pipelined requests and the first bytes of a tunnel stay undecoded. The
 * owner ends with {@link #takeRest}, and releases what that returns.
 */
public final class Http1Parser {
  private static final int MAX_RESPONSE_HEAD = 256 * 1024;

  private final ChannelHandlerContext context;
  private final Step step;
  private final List<Object> decoded = new ArrayList<>(2);
  private ByteBuf input = Unpooled.EMPTY_BUFFER;
  private boolean midMessage;

  private Http1Parser(ChannelHandlerContext context, Step step) {
    this.context = context;
    this.step = step;
  }

  public static Http1Parser forRequests(ChannelHandlerContext context, LimitSettings limits) {
    HttpDecoderConfig config =
        config(limits.requestLine().intBytes(), limits.headers().intBytes())
            .setStrictLineParsing(true);
    return new Http1Parser(context, new Requests(config));
  }

  /** {@code bodiless} tells whether the request in progress is one whose answer has no body. */
  public static Http1Parser forResponses(ChannelHandlerContext context, BooleanSupplier bodiless) {
    HttpDecoderConfig config =
        config(MAX_RESPONSE_HEAD, MAX_RESPONSE_HEAD)
            .setStrictLineParsing(false)
            .setAllowDuplicateContentLengths(true);
    return new Http1Parser(context, new Responses(config, bodiless));
  }

  private static HttpDecoderConfig config(int line, int headers) {
    return new HttpDecoderConfig()
        .setMaxInitialLineLength(line)
        .setMaxHeaderSize(headers)
        .setMaxChunkSize(Integer.MAX_VALUE)
        .setUseRfc9112TransferEncoding(true);
  }

  /** All fields of a head, in their order. */
  public static Fields fields(HttpMessage message) {
    HttpHeaders headers = message.headers();
    String[] pairs = new String[2 * headers.size()];
    Iterator<Map.Entry<CharSequence, CharSequence>> lines = headers.iteratorCharSequence();
    for (int i = 0; i < pairs.length; i += 2) {
      Map.Entry<CharSequence, CharSequence> line = lines.next();
      pairs[i] = line.getKey().toString();
      pairs[i + 1] = line.getValue().toString();
    }
    return Fields.of(pairs);
  }

  /** Takes over the bytes. */
  public void add(ByteBuf bytes) {
    if (input.isReadable() && input.refCnt() == 1) {
      input.discardSomeReadBytes();
    }
    input = ByteToMessageDecoder.MERGE_CUMULATOR.cumulate(context.alloc(), input, bytes);
  }

  /** The next head or piece of a body, or null when more bytes are needed. */
  public @Nullable HttpObject next() {
    boolean moving = true;
    while (moving && decoded.isEmpty() && hasInput()) {
      int before = input.readerIndex();
      decode();
      moving = input.readerIndex() > before;
    }
    if (!input.isReadable()) {
      input.release();
      input = Unpooled.EMPTY_BUFFER;
    }
    if (decoded.isEmpty()) {
      return null;
    }
    HttpObject next = (HttpObject) decoded.remove(0);
    midMessage = !(next instanceof LastHttpContent);
    return next;
  }

  /** Whether a message has begun and not ended. */
  public boolean midMessage() {
    return midMessage;
  }

  public int buffered() {
    return input.readableBytes();
  }

  /** The bytes that were not decoded. */
  public ByteBuf takeRest() {
    ByteBuf rest = input;
    input = Unpooled.EMPTY_BUFFER;
    return rest;
  }

  /** Empty lines between messages do not begin one (RFC 9112, section 2.2). */
  private boolean hasInput() {
    while (!midMessage && input.isReadable()) {
      byte first = input.getByte(input.readerIndex());
      midMessage = first != '\r' && first != '\n';
      if (!midMessage) {
        input.skipBytes(1);
      }
    }
    return input.isReadable();
  }

  private void decode() {
    try {
      step.step(context, input, decoded);
    } catch (Exception e) {
      throw new DecoderException(e);
    }
  }

  private interface Step {
    void step(ChannelHandlerContext context, ByteBuf input, List<Object> out) throws Exception;
  }

  private static final class Requests extends HttpRequestDecoder implements Step {
    Requests(HttpDecoderConfig config) {
      super(config);
    }

    @Override
    public void step(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws Exception {
      decode(context, in, out);
    }
  }

  private static final class Responses extends HttpResponseDecoder implements Step {
    private final BooleanSupplier bodiless;

    Responses(HttpDecoderConfig config, BooleanSupplier bodiless) {
      super(config);
      this.bodiless = bodiless;
    }

    @Override
    protected boolean isContentAlwaysEmpty(HttpMessage message) {
      return bodiless.getAsBoolean() || super.isContentAlwaysEmpty(message);
    }

    @Override
    public void step(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws Exception {
      decode(context, in, out);
    }
  }
}
