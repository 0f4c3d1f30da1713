package io.whittle.proxy.demo;

import io.whittle.config.file.SettingsFile;
import io.whittle.proxy.app.Whittle;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A proxy with a throwaway cache, and an origin behind it. Closing leaves nothing behind. */
public final class Demo implements AutoCloseable {
  private static final int USUAL_PROXY_PORT = 3128;
  private static final int USUAL_ADMIN_PORT = 9464;

  private final Path scratch;
  private @Nullable Whittle whittle;
  private @Nullable DemoOrigin origin;

  public Demo() throws IOException {
    scratch = Files.createTempDirectory("whittle-demo");
  }

  /** Serves pictures of its own making. */
  public void show(PrintWriter out) throws IOException, InterruptedException {
    Whittle proxy = startProxy();
    Path folder = scratch.resolve("media");
    tour(proxy, folder, DemoMedia.make(folder), out);
  }

  /** Serves the given files, which lie under {@code folder}. */
  public void show(Path folder, List<Path> media, PrintWriter out)
      throws IOException, InterruptedException {
    tour(startProxy(), folder, media, out);
  }

  @Override
  public synchronized void close() {
    Optional.ofNullable(whittle).ifPresent(Whittle::close);
    Optional.ofNullable(origin).ifPresent(DemoOrigin::close);
    try (Stream<Path> files = Files.walk(scratch)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private synchronized Whittle startProxy() throws IOException {
    String cache = scratch.resolve("cache").toString().replace("'", "''");
    // The wait is long so that a slow machine shows savings, and not late pictures.
    String yaml =
        String.format(
            Locale.ROOT,
            """
            proxy: {listen: "127.0.0.1:%d", stop-grace: 100ms}
            admin: {listen: "127.0.0.1:%d"}
            access: {private-origins: [127.0.0.1]}
            cache: {dir: '%s'}
            limits: {picture-wait: 30s}
            log: {format: "off"}
            """,
            ifFree(USUAL_PROXY_PORT),
            ifFree(USUAL_ADMIN_PORT),
            cache);
    whittle = Whittle.start(SettingsFile.parse(yaml), InstantSource.system());
    return whittle;
  }

  private synchronized List<URI> startOrigin(Path folder, List<Path> media) throws IOException {
    origin = new DemoOrigin(folder, media);
    return origin.urls();
  }

  private void tour(Whittle proxy, Path folder, List<Path> media, PrintWriter out)
      throws IOException, InterruptedException {
    List<URI> urls = startOrigin(folder, media);
    try {
      proxy.workers().ready().get();
    } catch (ExecutionException failure) {
      throw new IOException(failure.getMessage(), failure);
    }
    out.println();
    new Tour(proxy.proxyAddress(), proxy.settings().profiles().keySet(), out).run(urls);
    out.printf("%nThe proxy is still running. Try:%n%n");
    out.printf(
        "  curl -sS -D - -o /dev/null --noproxy '' -x http://127.0.0.1:%s -H 'Whittle-Profile: phone' -H 'Accept: %s' '%s'%n",
        proxy.proxyAddress().getPort(),
        Tour.ACCEPT,
        largest(urls, media).toString().replace("'", "%27"));
    out.printf("%nDashboard: http://127.0.0.1:%s/%n", proxy.adminAddress().getPort());
    out.flush();
  }

  private static URI largest(List<URI> urls, List<Path> media) {
    Path file = Collections.max(media, Comparator.comparingLong(path -> path.toFile().length()));
    return urls.get(media.indexOf(file));
  }

  /** The port, or 0, which asks for any free one. */
  private static int ifFree(int port) throws IOException {
    try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    } catch (BindException taken) {
      return 0;
    }
  }
}
