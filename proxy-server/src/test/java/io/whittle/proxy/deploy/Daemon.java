package io.whittle.proxy.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.proxy.testing.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A server process, with all that it prints in a file. */
record Daemon(Process process, Path log) implements AutoCloseable {
  static Daemon start(Path folder, Object... command) throws IOException {
    Path log = Files.createTempFile(folder, "daemon", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return new Daemon(builder.start(), log);
  }

  static InetSocketAddress freeAddress() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return new InetSocketAddress(socket.getInetAddress(), socket.getLocalPort());
    }
  }

  String output() throws IOException {
    return Files.readString(log);
  }

  void awaitOutput(String text) {
    Deployment.patiently().untilAsserted(() -> assertThat(output()).contains(text));
  }

  void signal(String name) {
    Programs.run("sh", "-c", "kill -" + name + " " + process.pid());
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
