package io.whittle.proxy.testing;

import io.whittle.cache.http.Fields;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Reads HTTP/1 messages from a blocking stream, sharing no code with the proxy's parser. */
final class Http1Input {
  private final InputStream in;

  Http1Input(InputStream in) {
    this.in = new BufferedInputStream(in);
  }

  InputStream stream() {
    return in;
  }

  String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw new EOFException("the connection closed after \"" + line + "\"");
      }
      line.append((char) next);
    }
    return line.toString().stripTrailing();
  }

  Fields fields() throws IOException {
    Fields fields = Fields.EMPTY;
    for (String line = line(); !line.isEmpty(); line = line()) {
      int colon = line.indexOf(':');
      fields = fields.plus(line.substring(0, colon), line.substring(colon + 1).strip());
    }
    return fields;
  }

  /** Copies a body, and throws if it is cut off. */
  void body(Fields fields, boolean untilClose, OutputStream sink) throws IOException {
    if (fields.lists("Transfer-Encoding", "chunked")) {
      for (long size = chunkSize(); size > 0; size = chunkSize()) {
        copy(size, sink);
        line();
      }
      fields();
    } else if (fields.has("Content-Length")) {
      copy(Long.parseLong(fields.get("Content-Length")), sink);
    } else if (untilClose) {
      in.transferTo(sink);
    }
  }

  private long chunkSize() throws IOException {
    return Long.parseLong(line(), 16);
  }

  private void copy(long length, OutputStream sink) throws IOException {
    byte[] buffer = new byte[16384];
    long left = length;
    while (left > 0) {
      int count = in.read(buffer, 0, (int) Math.min(buffer.length, left));
      if (count < 0) {
        throw new EOFException(left + " bytes are missing");
      }
      sink.write(buffer, 0, count);
      left -= count;
    }
  }
}
