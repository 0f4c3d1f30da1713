package io.whittle.proxy.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Url;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/**
 * One client connection that sends exactly what it is told. A target that is a whole URL makes a
 * request to a proxy; one that is a path makes a request to a site or inside a tunnel.
 */
public final class RawClient implements AutoCloseable {
  private static final int PATIENCE_MILLIS = 60_000;

  private final Socket plain;
  private Socket socket;
  private Http1Input in;
  private String authority;

  private RawClient(InetSocketAddress server) throws IOException {
    plain = new Socket(server.getAddress(), server.getPort());
    plain.setSoTimeout(PATIENCE_MILLIS);
    plain.setTcpNoDelay(true);
    socket = plain;
    in = new Http1Input(plain.getInputStream());
    authority = "127.0.0.1:" + server.getPort();
  }

  public static RawClient connect(InetSocketAddress server) {
    return unchecked(() -> new RawClient(server));
  }

  /** One GET on a connection of its own. */
  public static Received fetch(InetSocketAddress server, String target, String... fields) {
    try (RawClient client = connect(server)) {
      return client.get(target, fields);
    }
  }

  /** Fields are names and values in turn. */
  public Received get(String target, String... fields) {
    return request("GET", target, null, fields);
  }

  /** The body may be null. */
  public Received request(String method, String target, byte[] body, String... fields) {
    Fields all = Fields.of(fields);
    if (body == null) {
      send(head(method, target, all));
    } else {
      send(head(method, target, all.plus("Content-Length", "" + body.length))).send(body);
    }
    return method.equals("HEAD") ? readHead() : read();
  }

  /** Sends a request's head, and reads nothing. */
  public RawClient begin(String method, String target, String... fields) {
    return send(head(method, target, Fields.of(fields)));
  }

  /** Sends CONNECT, and reads the answer. */
  public Received tunnel(String hostAndPort, String... fields) {
    authority = hostAndPort;
    Received head = begin("CONNECT", hostAndPort, fields).readHead();
    return head.status() == 200 ? head : readBody(head);
  }

  /** Shakes hands over what is there, and verifies the certificate and its host name. */
  public RawClient startTls(SSLContext context, String host, String... protocols) {
    return unchecked(
        () -> {
          SSLSocket tls =
              (SSLSocket) context.getSocketFactory().createSocket(socket, host, 443, true);
          SSLParameters parameters = tls.getSSLParameters();
          parameters.setEndpointIdentificationAlgorithm("HTTPS");
          parameters.setApplicationProtocols(protocols);
          tls.setSSLParameters(parameters);
          tls.startHandshake();
          socket = tls;
          in = new Http1Input(tls.getInputStream());
          return this;
        });
  }

  public RawClient send(String text) {
    return send(text.getBytes(ISO_8859_1));
  }

  public RawClient send(byte[] bytes) {
    return act(() -> socket.getOutputStream().write(bytes));
  }

  /** Reads the next final response. */
  public Received read() {
    return readBody(readHead());
  }

  /** Reads the head of the next final response, or of a 101. */
  public Received readHead() {
    List<Received> interim = new ArrayList<>();
    Received head = readAnyHead();
    while (head.status() < 200 && head.status() != 101) {
      interim.add(head);
      head = readAnyHead();
    }
    return new Received(head.status(), head.fields(), head.body(), true, interim);
  }

  /** Reads one head, also that of an interim response. */
  public Received readAnyHead() {
    return unchecked(
        () -> {
          int status = Integer.parseInt(in.line().substring(9, 12));
          return new Received(status, in.fields(), new byte[0], true, List.of());
        });
  }

  public Received readBody(Received head) {
    if (head.status() < 200 || head.status() == 204 || head.status() == 304) {
      return head;
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    boolean complete = true;
    try {
      in.body(head.fields(), true, body);
    } catch (SocketTimeoutException e) {
      throw new UncheckedIOException(e);
    } catch (IOException cutOff) {
      complete = false;
    }
    return new Received(head.status(), head.fields(), body.toByteArray(), complete, head.interim());
  }

  /** Reads this many bytes, or fewer if the connection ends first. */
  public byte[] readBytes(int count) {
    return unchecked(() -> in.stream().readNBytes(count));
  }

  public String readText(int count) {
    return new String(readBytes(count), ISO_8859_1);
  }

  /** Waits for the next byte, and tells whether the connection ended instead. */
  public boolean ended() {
    try {
      return in.stream().read() < 0;
    } catch (SocketTimeoutException e) {
      return false;
    } catch (IOException reset) {
      return true;
    }
  }

  /** Half-closes: sends no more, and still reads. */
  public RawClient shutdownOutput() {
    return act(socket::shutdownOutput);
  }

  /** Leaves with a reset, which unlike a close cannot be taken for a half-close. */
  public void reset() {
    act(() -> plain.setSoLinger(true, 0)).close();
  }

  @Override
  public void close() {
    act(plain::close);
  }

  private String head(String method, String target, Fields fields) {
    String host = Url.parse(target).map(Url::authority).orElse(authority);
    Fields all = fields.has("Host") ? fields : Fields.of("Host", host).plus(fields);
    return method + " " + target + " HTTP/1.1\r\n" + all + "\r\n";
  }

  private RawClient act(Action action) {
    return unchecked(
        () -> {
          action.run();
          return this;
        });
  }

  private static <T> T unchecked(Call<T> call) {
    try {
      return call.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private interface Call<T> {
    T run() throws IOException;
  }

  private interface Action {
    void run() throws IOException;
  }
}
