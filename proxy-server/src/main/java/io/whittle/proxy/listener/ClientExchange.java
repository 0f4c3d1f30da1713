package io.whittle.proxy.listener;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.DateFormatter;
import io.whittle.cache.http.Fields;
import io.whittle.config.Outcome;
import io.whittle.proxy.message.Exchange;
import io.whittle.proxy.message.Journal;
import io.whittle.proxy.message.Payload;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.message.Verdict;
import io.whittle.proxy.net.Framing;
import io.whittle.proxy.net.IdleWatch;
import io.whittle.proxy.net.InboundBody;
import io.whittle.proxy.net.Parked;
import java.net.InetSocketAddress;
import java.util.Date;
import org.jspecify.annotations.Nullable;

/**
 * The life of one request at a listener, whatever the protocol. It ends exactly once, with a line
 * in the journal, and by then has released both bodies.
 */
abstract class ClientExchange implements Exchange, InboundBody.Source {
  private static final Verdict UNANSWERED = Verdict.local(null);

  private final Channel channel;
  private final Services services;
  private final Client client;
  private final RequestHead head;
  private final IdleWatch watch;
  private final long startedNanos = System.nanoTime();
  private @Nullable Request request;
  private @Nullable InboundBody upload;
  private @Nullable Runnable onAbandoned;
  private @Nullable Response response;
  private @Nullable ResponseBody body;
  private long length = -1;
  private boolean over;

  ClientExchange(
      Channel channel, Services services, Client client, RequestHead head, IdleWatch watch) {
    this.channel = channel;
    this.services = services;
    this.client = client;
    this.head = head;
    this.watch = watch;
  }

  /** Writes and flushes a 1xx head. */
  abstract void writeInterim(int status, Fields fields);

  /**
   * Writes the final head without flushing it, and says how its body is framed.
   *
   * @param length the value of Content-Length, or -1 for none
   */
  abstract Framing writeHead(int status, Fields fields, Fields extra, long length, boolean hasBody);

  /** Writes the head that opens a tunnel, and gives the channel up. */
  abstract Parked writeSwitch(int status, Fields fields);

  /** The response has gone out whole, or else must be seen to be cut off. */
  abstract void ended(boolean whole);

  /** The address that the client connected to. */
  InetSocketAddress localAddress() {
    return (InetSocketAddress) channel.localAddress();
  }

  /** Keeps the connection from being used again, where a refusal leaves it in doubt. */
  void distrustConnection() {}

  final Channel channel() {
    return channel;
  }

  final Services services() {
    return services;
  }

  final Client client() {
    return client;
  }

  final RequestHead head() {
    return head;
  }

  final void admit(Request admitted) {
    request = admitted;
  }

  /** Gives the request a body of this length, or of -1, for the connection to fill. */
  final InboundBody openBody(long promised) {
    upload = new InboundBody(loop(), promised, this);
    return upload;
  }

  @Override
  public final void wanted() {
    if (head.expectsContinue()) {
      interim(100, Fields.EMPTY);
    }
  }

  /** The rest is read and dropped, since some clients read nothing until they have sent it all. */
  @Override
  public final void unwanted() {
    paused(false);
  }

  final boolean answered() {
    return over || response != null;
  }

  /** Whether it is the client's turn: to take the response, or to send more of its body. */
  final boolean awaitsClient() {
    boolean writing = body != null && !body.awaitsSource();
    return writing || (upload != null && upload.starved());
  }

  @Override
  public final Request request() {
    return requireNonNull(request);
  }

  @Override
  public final EventLoop loop() {
    return channel.eventLoop();
  }

  @Override
  public final Payload body() {
    return upload == null ? Payload.NONE : upload.payload();
  }

  @Override
  public final void onAbandoned(Runnable action) {
    Runnable earlier = onAbandoned;
    if (over && response == null) {
      action.run();
    } else if (earlier == null) {
      onAbandoned = action;
    } else {
      onAbandoned =
          () -> {
            earlier.run();
            action.run();
          };
    }
  }

  /** Interim responses are only hints, so a client that is not reading goes without. */
  @Override
  public final void interim(int status, Fields fields) {
    if (!answered() && !head.protocol().equals("1.0") && channel.isWritable()) {
      writeInterim(status, fields.plus(services.via().forResponses()));
    }
  }

  @Override
  public final void respond(Response answer) {
    Payload payload = answer.payload();
    if (answered()) {
      payload.release();
      return;
    }
    response = answer;
    watch.touch();
    int status = answer.status();
    boolean lengthless = status == 204 || status == 304;
    boolean bodiless = lengthless || head.method().equals("HEAD");
    length = bodiless ? 0 : payload.length();
    Fields fields =
        request == null ? answer.fields() : client.entrance().outward(answer.fields(), request);
    Framing framing =
        writeHead(status, fields, extra(answer), lengthless ? -1 : payload.length(), !bodiless);
    if (bodiless) {
      payload.release();
    }
    body = new ResponseBody(channel, framing, watch, this);
    body.send(bodiless ? Payload.NONE : payload);
  }

  private Fields extra(Response answer) {
    if (answer.verdict().outcome() != Outcome.LOCAL || answer.fields().has("Date")) {
      return answer.extra();
    }
    return answer.extra().with("Date", DateFormatter.format(Date.from(services.clock().instant())));
  }

  /** Answers in the handler's place, or breaks off if the response has begun. */
  final void refuse(Refusal refusal) {
    replaceAnswer(refusal.response());
  }

  /** The same after a bug in the handler. */
  final void fail() {
    replaceAnswer(Response.internalError());
  }

  private void replaceAnswer(Response answer) {
    if (answered()) {
      answer.payload().release();
      finish(false);
      return;
    }
    distrustConnection();
    respond(answer);
    abandon();
  }

  /** Ends the exchange unless it has ended, as when the client has left. */
  final void finish(boolean whole) {
    if (over) {
      return;
    }
    over = true;
    if (body != null) {
      body.cancel();
    }
    if (response == null) {
      abandon();
    }
    record(upload == null ? 0 : upload.received(), body == null ? 0 : body.bytesSent(), whole);
    if (upload != null) {
      upload.discard();
    }
    ended(whole);
  }

  private void abandon() {
    Runnable action = onAbandoned;
    onAbandoned = null;
    if (action != null) {
      action.run();
    }
  }

  /** Accepts CONNECT or an upgrade. The tunnel's owner calls {@link #record} in the end. */
  final Parked openTunnel(int status, Fields fields) {
    response = Response.bypassed(status, fields, Payload.NONE, Outcome.TUNNEL);
    over = true;
    return writeSwitch(
        status, response.fields().plus(response.extra()).plus(services.via().forResponses()));
  }

  final void record(long bytesIn, long bytesSent, boolean whole) {
    String url = request == null || head.isConnect() ? head.loggedTarget() : request.url().text();
    services
        .journal()
        .record(
            new Journal.Entry(
                client.address(),
                request == null ? null : request.user(),
                head.fields().first("User-Agent"),
                head.method(),
                url,
                response == null ? 0 : response.status(),
                response == null ? null : response.fields().first("Content-Type"),
                length,
                bytesIn,
                bytesSent,
                System.nanoTime() - startedNanos,
                whole,
                response == null ? UNANSWERED : response.verdict()));
  }
}
