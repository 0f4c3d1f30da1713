package io.whittle.proxy.flow;

import io.whittle.cache.store.Body;
import io.whittle.cache.store.BodyReader;
import io.whittle.cache.store.Fill;
import io.whittle.proxy.message.Payload;
import java.nio.channels.FileChannel;

/** Bytes to answer with. Exactly one of {@link #part} and {@link #release} is called, once. */
interface Content {
  /** The number of bytes, or -1 when it is not known yet. */
  long length();

  /** The payload for some of the bytes; a length of -1 means to the end. */
  Payload part(long offset, long length);

  void release();

  /** Takes over a reference to the body. */
  static Content of(Body body, boolean sendsFiles) {
    return new Whole(body, sendsFiles);
  }

  /** Takes over the reader. */
  static Content of(Fill.Reader reader, long length) {
    return new Arriving(reader, length);
  }

  /** A body that is all there. */
  record Whole(Body body, boolean sendsFiles) implements Content {
    @Override
    public long length() {
      return body.blob().length();
    }

    @Override
    public Payload part(long offset, long length) {
      FileChannel file = body.file();
      if (file == null) {
        Payload bytes = new Payload.Bytes(body.slice(offset, length));
        body.release();
        return bytes;
      }
      return sendsFiles
          ? new Payload.Region(file, offset, length, body::release)
          : new Payload.Streamed(body.reader(offset, length), length);
    }

    @Override
    public void release() {
      body.release();
    }
  }

  /** A body of unknown length that can only be read from its start. */
  record Endless(BodyReader reader) implements Content {
    @Override
    public long length() {
      return -1;
    }

    @Override
    public Payload part(long offset, long length) {
      return new Payload.Streamed(reader, -1);
    }

    @Override
    public void release() {
      reader.close();
    }
  }

  /** A body that is still coming in. */
  record Arriving(Fill.Reader reader, long length) implements Content {
    @Override
    public Payload part(long offset, long count) {
      return new Payload.Streamed(count == length ? reader : reader.part(offset, count), count);
    }

    @Override
    public void release() {
      reader.close();
    }
  }
}
