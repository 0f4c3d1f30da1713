package io.whittle.proxy.flow;

import io.netty.buffer.ByteBuf;
import io.whittle.cache.store.BodyReader;
import io.whittle.transcoder.Sniffer;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;

/** Collects the first bytes of a body from a reader, which it closes. */
final class Peek implements BodyReader.Sink {
  private final BodyReader reader;
  private final byte[] bytes = new byte[Sniffer.BYTES_NEEDED];
  private final CompletableFuture<byte[]> start = new CompletableFuture<>();
  private int length;

  private Peek(BodyReader reader) {
    this.reader = reader;
  }

  /** Completes with fewer bytes if the body ends or fails first. Complete it to give up. */
  static CompletableFuture<byte[]> at(BodyReader reader) {
    Peek peek = new Peek(reader);
    peek.start.thenRun(reader::close);
    reader.read(peek);
    return peek.start;
  }

  @Override
  public void chunk(ByteBuf chunk) {
    int count = Math.min(chunk.readableBytes(), bytes.length - length);
    chunk.readBytes(bytes, length, count).release();
    length += count;
    if (length == bytes.length) {
      end();
    } else {
      reader.read(this);
    }
  }

  @Override
  public void end() {
    start.complete(Arrays.copyOf(bytes, length));
  }

  @Override
  public void fail(Throwable cause) {
    end();
  }
}
