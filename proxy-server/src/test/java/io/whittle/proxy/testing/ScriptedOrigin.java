package io.whittle.proxy.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.whittle.cache.http.Fields;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import javax.net.ssl.SSLContext;

/** An HTTP/1.1 server on loopback that answers as it is told, and records what it was asked. */
public final class ScriptedOrigin implements AutoCloseable {
  private final ServerSocket server;
  private final SSLContext tls;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, Function<Seen, Reply>> routes = new ConcurrentHashMap<>();
  private final Set<String> earlyPaths = ConcurrentHashMap.newKeySet();
  private final Queue<Seen> seen = new ConcurrentLinkedQueue<>();
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();
  private final AtomicInteger accepted = new AtomicInteger();
  private volatile Function<Seen, Reply> otherwise = request -> Reply.status(404);

  /**
   * One request as it arrived.
   *
   * @param connection which connection carried it, counted from 1
   */
  public record Seen(String method, String target, Fields fields, byte[] body, int connection) {
    public String path() {
      return target.replaceFirst("\\?.*", "");
    }

    public String field(String name) {
      return fields.get(name);
    }

    public String text() {
      return new String(body, UTF_8);
    }
  }

  private ScriptedOrigin(SSLContext tls) {
    this.tls = tls;
    try {
      server = new ServerSocket(0, 512, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    threads.execute(this::accept);
  }

  public static ScriptedOrigin start() {
    return new ScriptedOrigin(null);
  }

  public static ScriptedOrigin startTls(SSLContext context) {
    return new ScriptedOrigin(context);
  }

  /** Answers a path, whatever the query, with these replies in turn. The last one repeats. */
  public ScriptedOrigin route(String path, Reply... replies) {
    if (replies[0].habits().contains(Reply.Habit.EARLY)) {
      earlyPaths.add(path);
    }
    AtomicInteger turn = new AtomicInteger();
    return route(path, request -> replies[Math.min(turn.getAndIncrement(), replies.length - 1)]);
  }

  /** The script runs on the connection's own thread, and may block. */
  public ScriptedOrigin route(String path, Function<Seen, Reply> script) {
    routes.put(path, script);
    return this;
  }

  /** Answers the paths that have no route, in place of a 404. */
  public ScriptedOrigin otherwise(Function<Seen, Reply> script) {
    otherwise = script;
    return this;
  }

  public int port() {
    return server.getLocalPort();
  }

  public String url(String target) {
    return url("127.0.0.1", target);
  }

  /** The URL under a host name that the proxy's host table maps to loopback. */
  public String url(String host, String target) {
    return (tls == null ? "http://" : "https://") + host + ":" + port() + target;
  }

  public List<Seen> requests() {
    return List.copyOf(seen);
  }

  public List<Seen> requests(String path) {
    return seen.stream().filter(request -> request.path().equals(path)).toList();
  }

  public Seen lastRequest() {
    List<Seen> all = requests();
    return all.get(all.size() - 1);
  }

  /** How many connections were ever accepted. */
  public int connections() {
    return accepted.get();
  }

  public int openConnections() {
    return open.size();
  }

  private void accept() {
    try {
      while (true) {
        Socket socket = server.accept();
        open.add(socket);
        int number = accepted.incrementAndGet();
        threads.execute(() -> serve(socket, number));
      }
    } catch (IOException | RejectedExecutionException closed) {
      open.forEach(ScriptedOrigin::closeQuietly);
    }
  }

  private void serve(Socket plain, int number) {
    Socket socket = plain;
    try {
      plain.setTcpNoDelay(true);
      socket = tls == null ? plain : tls.getSocketFactory().createSocket(plain, null, true);
      Http1Input in = new Http1Input(socket.getInputStream());
      ReplyWriter out = new ReplyWriter(plain, socket.getOutputStream());
      boolean reusable = true;
      while (reusable) {
        reusable = answer(in, out, number);
      }
    } catch (IOException | InterruptedException over) {
      // The peer left or the origin is closing. Tests see that in openConnections().
    } finally {
      closeQuietly(socket);
      open.remove(plain);
    }
  }

  private boolean answer(Http1Input in, ReplyWriter out, int number)
      throws IOException, InterruptedException {
    String[] line = in.line().split(" ", 3);
    Fields fields = in.fields();
    boolean early = earlyPaths.contains(line[1]);
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    if (!early) {
      in.body(fields, false, body);
    }
    Seen request = new Seen(line[0], line[1], fields, body.toByteArray(), number);
    seen.add(request);
    Reply reply = routes.getOrDefault(request.path(), otherwise).apply(request).answering(fields);
    boolean reusable = out.write(reply, request.method().equals("HEAD"));
    if (early || reply.habits().contains(Reply.Habit.ECHO)) {
      in.stream().transferTo(early ? OutputStream.nullOutputStream() : out.stream());
      return false;
    }
    return reusable && !fields.lists("Connection", "close");
  }

  private static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException broken) {
      // A socket that cannot be closed in order is closed all the same.
    }
  }

  /** Stops listening and drops every connection, so that the origin is down. */
  @Override
  public void close() {
    closeQuietly(server);
    open.forEach(ScriptedOrigin::closeQuietly);
    threads.shutdownNow();
  }
}
