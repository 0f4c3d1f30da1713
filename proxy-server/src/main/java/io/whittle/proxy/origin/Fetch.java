package io.whittle.proxy.origin;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.whittle.cache.http.Digits;
import io.whittle.cache.http.Fields;
import io.whittle.config.Reason;
import io.whittle.proxy.message.Journal;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Upstream;
import io.whittle.proxy.message.Upstream.Failure;
import io.whittle.proxy.net.BodyPump;
import io.whittle.proxy.net.Framing;
import io.whittle.proxy.net.IdleWatch;
import io.whittle.proxy.net.InboundBody;
import io.whittle.proxy.net.Parked;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One request to an origin, whichever connections and protocol carry it. It sees to it that the
 * listener hears one outcome, and that the request's body is released once.
 */
final class Fetch {
  private static final Set<String> IDEMPOTENT =
      Set.of("GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE");
  private static final Set<String> MEANT_TO_HAVE_A_BODY = Set.of("POST", "PUT", "PATCH");
  private static final Pattern CONNECTION_SCHEMES = Pattern.compile("(?i)NTLM|Negotiate");
  private static final Fields CHUNKED = Fields.of("Transfer-Encoding", "chunked");

  /** How long an origin gets to answer Expect, which not all do (RFC 9110, section 10.1.1). */
  private static final long CONTINUE_MILLIS = 1000;

  private final Request request;
  private final Upstream.Listener listener;
  private final Journal journal;
  private final String via;
  private final long bodyLength;
  private Payload unsent;
  private @Nullable BodyPump upload;
  private @Nullable Future<?> hesitation;
  private boolean uploaded;
  private Runnable cancel = () -> {};
  private @Nullable Runnable retry;
  private @Nullable Runnable announcement;
  private @Nullable InboundBody download;
  private boolean answered;
  private boolean accepted;
  private boolean uploading;

  /** What ends the exchange, while a response that has ended waits for the upload to end too. */
  private @Nullable Runnable afterUpload;

  Fetch(Request request, Payload body, Upstream.Listener listener, Journal journal, String via) {
    if (body instanceof Payload.Region) {
      throw new IllegalArgumentException("a file region cannot be a request's body");
    }
    this.request = request;
    this.unsent = body;
    this.bodyLength = body instanceof Payload.Absent ? 0 : body.length();
    this.listener = listener;
    this.journal = journal;
    this.via = via;
  }

  Request request() {
    return request;
  }

  String via() {
    return via;
  }

  boolean isHead() {
    return request.method().equals("HEAD");
  }

  boolean isUpgrade() {
    return listener instanceof OriginClient.UpgradeListener;
  }

  boolean hasBody() {
    return bodyLength != 0;
  }

  /** Whether it may be sent a second time (RFC 9110, section 9.2.2). */
  boolean repeatable() {
    return !hasBody() && IDEMPOTENT.contains(request.method());
  }

  /** NTLM and Negotiate sign in a whole connection, which nobody else may then be given. */
  boolean signsConnectionIn() {
    String credentials = request.fields().first("Authorization");
    return credentials != null && CONNECTION_SCHEMES.matcher(credentials).lookingAt();
  }

  Destination destination() {
    Destination.Use secure = isUpgrade() ? Destination.Use.HTTPS_UPGRADE : Destination.Use.HTTPS;
    return Destination.of(request, request.url().secure() ? secure : Destination.Use.HTTP);
  }

  /** The end-to-end fields to send, with Via and the body's length if that is known. */
  Fields fields() {
    Fields fields = request.fields().without("Via", "Content-Length");
    return bodyLength > 0 || (bodyLength == 0 && MEANT_TO_HAVE_A_BODY.contains(request.method()))
        ? fields.plus(Fields.of("Via", via, "Content-Length", Long.toString(bodyLength)))
        : fields.plus("Via", via);
  }

  Fields http1Framing() {
    return bodyLength < 0 ? CHUNKED : Fields.EMPTY;
  }

  /** Sets what gives up the dial or the connection that now has this request. */
  void cancelWith(Runnable action) {
    cancel = action;
  }

  /** Sets how to try once more, should a pooled connection turn out to be stale. */
  void retryWith(Runnable action) {
    retry = repeatable() ? action : null;
  }

  /** Flushes the head, and sends the body after it. */
  void upload(Channel channel, boolean http2, IdleWatch watch) {
    Payload body = unsent;
    unsent = Payload.NONE;
    Framing framing = http2 ? Framing.HTTP2 : bodyLength < 0 ? Framing.CHUNKED : Framing.PLAIN;
    if (!hasBody()) {
      body.release();
      uploaded = true;
      channel.flush();
    } else if (body instanceof Payload.Bytes bytes) {
      framing.write(channel, bytes.buffer(), true).addListener(sent -> uploaded = sent.isSuccess());
      channel.flush();
    } else {
      upload = new BodyPump((Payload.Streamed) body, channel, framing, new Upload(watch));
      if (request.fields().lists("Expect", "100-continue")) {
        channel.flush();
        hesitation =
            channel.eventLoop().schedule(this::proceed, CONTINUE_MILLIS, TimeUnit.MILLISECONDS);
      } else {
        startUpload();
      }
    }
  }

  /** Starts an upload that waited for the origin's consent. Its first read tells the client. */
  private void proceed() {
    if (hesitation != null && (!answered || accepted)) {
      hesitation.cancel(false);
      hesitation = null;
      startUpload();
    }
  }

  private void startUpload() {
    uploading = true;
    requireNonNull(upload).run();
  }

  boolean uploaded() {
    return uploaded;
  }

  /** Whether the origin's silence is excused, because the client has not sent its body yet. */
  boolean awaitsClient() {
    return upload != null && upload.awaitsSource();
  }

  /** A byte of the response has come, so the request must not be sent again. */
  void heard() {
    retry = null;
  }

  void interim(int status, Fields fields) {
    if (status == 100 && request.fields().lists("Expect", "100-continue")) {
      proceed();
    } else if (!answered) {
      listener.interim(status, fields.endToEnd().without("Content-Length"));
    }
  }

  /** Notes the final head. The listener hears of it at the next {@link #announce}. */
  void head(int status, Fields all, EventLoop loop, InboundBody.Source source) {
    long length = Digits.parse(all.get("Content-Length"));
    Payload body;
    if (status == 204 || status == 304 || length == 0) {
      body = Payload.NONE;
    } else if (isHead()) {
      body = new Payload.Absent(length);
    } else {
      download = new InboundBody(loop, length, source);
      body = download.payload();
    }
    Fields plain = all.endToEnd().without("Content-Length");
    // RFC 9110, section 15.5.22: a 426 has to name the protocols.
    Fields fields = status == 426 ? plain.plus(all.keep("Upgrade"::equalsIgnoreCase)) : plain;
    answered = true;
    accepted = status / 100 == 2;
    announcement = () -> listener.response(status, fields, body);
  }

  /** Called once what has arrived is decoded, so that a small body is there with its head. */
  void announce() {
    Runnable pending = announcement;
    if (pending != null && afterUpload == null) {
      announcement = null;
      pending.run();
    }
  }

  void switched(Fields fields, Parked origin) {
    answered = true;
    ((OriginClient.UpgradeListener) listener).switched(fields, origin);
  }

  /** Takes over the bytes. */
  void content(ByteBuf bytes) {
    journal.fetched(bytes.readableBytes());
    if (download == null) {
      bytes.release();
    } else {
      download.add(bytes);
    }
  }

  /**
   * The response has ended. An origin that accepts a request before it has read the body still
   * wants the rest (RFC 9110, section 7.5), so the action then waits for that.
   */
  void onceUploaded(Runnable action) {
    if (accepted && uploading) {
      afterUpload = action;
    } else {
      action.run();
    }
  }

  boolean onlyUploads() {
    return afterUpload != null;
  }

  void end() {
    afterUpload = null;
    stopUpload();
    if (download != null) {
      download.end();
    }
    announce();
  }

  /** The connection was lost. */
  void broke(String how) {
    Runnable again = retry;
    retry = null;
    if (again != null && !answered) {
      again.run();
    } else {
      fail(Failures.badGateway(destination() + " " + how + "."));
    }
  }

  void timedOut() {
    fail(Failures.timeout(destination() + " sent nothing", "origin.read-timeout"));
  }

  void fail(Failure failure) {
    if (onlyUploads()) {
      end();
      return;
    }
    boolean first = !answered;
    answered = true;
    stopUpload();
    if (first) {
      listener.failed(failure);
    } else if (download != null) {
      download.fail(new IOException(failure.message()));
    }
    announce();
  }

  void cancel() {
    if (!answered) {
      answered = true;
      cancel.run();
      stopUpload();
    }
  }

  void stopUpload() {
    unsent.release();
    unsent = Payload.NONE;
    uploading = false;
    if (upload != null) {
      upload.cancel();
    }
  }

  private final class Upload implements BodyPump.Observer {
    private final IdleWatch watch;

    Upload(IdleWatch watch) {
      this.watch = watch;
    }

    @Override
    public void progressed(int bytes) {
      watch.touch();
    }

    /** An origin that stops reading may still have answered, so a failed write ends nothing. */
    @Override
    public void written(boolean whole) {
      uploaded = whole;
      uploading = false;
      if (afterUpload != null) {
        afterUpload.run();
      }
    }

    @Override
    public void sourceFailed(Throwable cause) {
      cancel.run();
      fail(new Failure(400, Reason.BAD_REQUEST, "The request's body was cut off."));
    }
  }
}
