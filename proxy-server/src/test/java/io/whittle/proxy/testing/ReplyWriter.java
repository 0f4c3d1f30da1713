package io.whittle.proxy.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.whittle.cache.http.Fields;
import io.whittle.proxy.testing.Reply.Framing;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;

/** Puts a {@link Reply} on a socket, fault and all. */
final class ReplyWriter {
  private final Socket socket;
  private final OutputStream out;

  ReplyWriter(Socket socket, OutputStream out) {
    this.socket = socket;
    this.out = out;
  }

  OutputStream stream() {
    return out;
  }

  /** Returns whether the connection can carry another request. */
  boolean write(Reply reply, boolean headOnly) throws IOException, InterruptedException {
    Reply.Fault fault = reply.fault();
    if (fault != null && fault.offset() == Reply.BEFORE_HEAD && !survives(fault)) {
      return false;
    }
    boolean bodiless = reply.status() < 200 || reply.status() == 204 || reply.status() == 304;
    if (reply.framing() != Framing.RAW) {
      text(String.join("", reply.interim()) + head(reply, bodiless));
    }
    return (bodiless || headOnly || body(reply)) && !reply.fields().lists("Connection", "close");
  }

  private static String head(Reply reply, boolean bodiless) {
    Fields fields = reply.fields();
    if (!bodiless && reply.framing() == Framing.CHUNKED) {
      fields = fields.plus("Transfer-Encoding", "chunked");
    } else if (!bodiless && reply.framing() == Framing.LENGTH && !fields.has("Content-Length")) {
      fields = fields.plus("Content-Length", Integer.toString(reply.body().length));
    }
    return "HTTP/1.1 " + reply.status() + " Scripted\r\n" + fields + "\r\n";
  }

  private boolean body(Reply reply) throws IOException, InterruptedException {
    Reply.Fault fault = reply.fault();
    int sent = 0;
    if (fault != null && fault.offset() >= 0) {
      sent = Math.min(fault.offset(), reply.body().length);
      part(reply, 0, sent);
      if (!survives(fault)) {
        return false;
      }
    }
    part(reply, sent, reply.body().length);
    if (reply.framing() == Framing.CHUNKED) {
      text("0\r\n\r\n");
    }
    return reply.framing() == Framing.LENGTH || reply.framing() == Framing.CHUNKED;
  }

  private void part(Reply reply, int from, int to) throws IOException {
    boolean chunked = reply.framing() == Framing.CHUNKED && to > from;
    text(chunked ? Integer.toHexString(to - from) + "\r\n" : "");
    out.write(reply.body(), from, to - from);
    text(chunked ? "\r\n" : "");
  }

  private boolean survives(Reply.Fault fault) throws IOException, InterruptedException {
    if (fault instanceof Reply.Stall stall) {
      stall.release().await();
      return true;
    }
    if (fault instanceof Reply.Reset) {
      socket.setSoLinger(true, 0);
    }
    socket.close();
    return false;
  }

  private void text(String text) throws IOException {
    out.write(text.getBytes(ISO_8859_1));
  }
}
