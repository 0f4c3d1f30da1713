package io.whittle.proxy.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** {@code whittle serve} as a process of its own, for tests that kill it or confine it. */
public final class ProxyProcess implements AutoCloseable {
  private final Process process;
  private final InetSocketAddress address;
  private final int adminPort;

  private ProxyProcess(Process process, int port, int adminPort) {
    this.process = process;
    this.address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    this.adminPort = adminPort;
  }

  /**
   * Returns once the proxy accepts connections. Its cache and its output are in {@code dir}.
   *
   * @param yaml merged over the settings for tests, as in {@link RunningProxy}
   * @param wrapper a command that the JVM's command line is appended to
   */
  public static ProxyProcess start(Path dir, String yaml, String... wrapper) throws IOException {
    Path config = Files.writeString(dir.resolve("whittle.yaml"), RunningProxy.config(dir, yaml));
    List<String> command = new ArrayList<>(List.of(wrapper));
    command.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Dio.netty.leakDetection.level=paranoid",
            "-cp",
            System.getProperty("java.class.path"),
            "io.whittle.proxy.cli.Main",
            "serve",
            "--config",
            config.toString()));
    Path output = dir.resolve("output.log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
    int port = freePort();
    int adminPort = freePort();
    builder.environment().put("WHITTLE_PROXY_LISTEN", "127.0.0.1:" + port);
    builder.environment().put("WHITTLE_ADMIN_LISTEN", "127.0.0.1:" + adminPort);
    ProxyProcess proxy = new ProxyProcess(builder.start(), port, adminPort);
    await()
        .atMost(Duration.ofSeconds(90))
        .pollInterval(Duration.ofMillis(25))
        .until(() -> !proxy.process.isAlive() || proxy.accepts());
    assertThat(proxy.process.isAlive()).as(Files.readString(output)).isTrue();
    return proxy;
  }

  public InetSocketAddress address() {
    return address;
  }

  public int adminPort() {
    return adminPort;
  }

  public Received get(String url, String... fields) {
    return RawClient.fetch(address, url, fields);
  }

  /** SIGKILL, to the proxy and then to its workers. */
  public void kill() {
    List<ProcessHandle> workers = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    workers.forEach(ProcessHandle::destroyForcibly);
  }

  @Override
  public void close() {
    kill();
  }

  private boolean accepts() {
    try (Socket probe = new Socket(address.getAddress(), address.getPort())) {
      return probe.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
