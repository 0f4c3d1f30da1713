package io.whittle.proxy.placement;

import io.whittle.proxy.cli.Main;
import io.whittle.proxy.testing.Programs;
import io.whittle.proxy.testing.RunningProxy;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Starts the processes of a fleet on loopback, and ends them and their children. */
final class Processes implements AutoCloseable {
  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  Processes(Path folder) {
    this.folder = folder;
  }

  static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }

  static InetSocketAddress at(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  /** Like kill -9: the process gets no chance to say goodbye. */
  static void kill(Process process) {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  Process redis(int port) throws IOException {
    String program = Programs.require("redis-server").toString();
    return start(
        "redis", Map.of(), program, "--bind", "127.0.0.1", "--port", "" + port, "--save", "");
  }

  /** Runs the shipped config. */
  Process haproxy(int port, int edge, int otherEdge) throws IOException {
    Path module = Path.of("").toAbsolutePath();
    Path root = Files.exists(module.resolve("docker")) ? module : module.getParent();
    Map<String, String> addresses =
        Map.of(
            "LISTEN", "127.0.0.1:" + port,
            "EDGE_1", "127.0.0.1:" + edge,
            "EDGE_2", "127.0.0.1:" + otherEdge);
    String config = root.resolve("docker/haproxy.cfg").toString();
    return start("haproxy", addresses, Programs.require("haproxy").toString(), "-db", "-f", config);
  }

  /** Writes a config, as the tests' settings with this YAML merged over them. */
  Path config(String name, String yaml) throws IOException {
    Path own = Files.createDirectories(folder.resolve(name));
    return Files.writeString(own.resolve("whittle.yaml"), RunningProxy.config(own, yaml));
  }

  /** Runs a command to its end, and returns what it printed. */
  String run(String... arguments) throws IOException {
    whittle("command", arguments).onExit().join();
    return Files.readString(folder.resolve("command.log"));
  }

  Process whittle(String name, String... arguments) throws IOException {
    Stream<String> java =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    return start(name, Map.of(), Stream.concat(java, Stream.of(arguments)).toArray(String[]::new));
  }

  @Override
  public void close() {
    started.stream().filter(Process::isAlive).forEach(Processes::kill);
  }

  private Process start(String name, Map<String, String> environment, String... command)
      throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().putAll(environment);
    builder.redirectErrorStream(true).redirectOutput(folder.resolve(name + ".log").toFile());
    started.add(builder.start());
    return started.get(started.size() - 1);
  }
}
