package io.whittle.transcoder.pool;

import io.whittle.transcoder.worker.Worker;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The command line of a worker: the parent's own Java and class path. */
final class WorkerCommand {
  private static final List<Path> NICE = List.of(Path.of("/usr/bin/nice"), Path.of("/bin/nice"));

  /** Options meant for the proxy, such as a debug port or a heap size, would break a worker. */
  private static final Set<String> INHERITED_OPTIONS =
      Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  /**
   * By default glibc maps and unmaps every large buffer, and the page faults cost a picture a tenth
   * of its time. This keeps up to 64 MB for the next picture, in huge pages where it can.
   */
  private static final String REUSE_MEMORY =
      "glibc.malloc.hugetlb=1:glibc.malloc.mmap_threshold=33554432"
          + ":glibc.malloc.trim_threshold=67108864";

  private WorkerCommand() {}

  static ProcessBuilder of(LaneRules rules) {
    List<String> command = new ArrayList<>();
    Optional<Path> nice = NICE.stream().filter(Files::isExecutable).findFirst();
    if (rules.niceness() > 0 && nice.isPresent()) {
      command.addAll(List.of(nice.get().toString(), "-n", String.valueOf(rules.niceness())));
    }
    command.add(String.join(File.separator, System.getProperty("java.home"), "bin", "java"));
    command.addAll(javaOptions(rules));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Worker.class.getName()));
    if (rules.standing()) {
      command.addAll(List.of(Worker.WARM_UP, rules.name()));
    }
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeAll(INHERITED_OPTIONS);
    builder.environment().putIfAbsent("MALLOC_ARENA_MAX", "2");
    if (rules.standing()) {
      builder.environment().putIfAbsent("GLIBC_TUNABLES", REUSE_MEMORY);
    }
    // SVT-AV1 writes a banner for every picture unless it is held to errors.
    builder.environment().put("SVT_LOG", "1");
    return builder;
  }

  private static List<String> javaOptions(LaneRules rules) {
    List<String> options =
        new ArrayList<>(
            List.of(
                "-Xms16m",
                "-Xmx" + Math.max(32, rules.allowance().memoryBytes() >> 21) + "m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-XX:+ExitOnOutOfMemoryError",
                // Standard output carries the replies, and a crash must leave no file behind.
                "-XX:+DisplayVMOutputToStderr",
                "-Xlog:disable",
                "-XX:+SuppressFatalErrorMessage",
                "-XX:-CreateCoredumpOnCrash",
                "--enable-native-access=ALL-UNNAMED",
                "-Djava.awt.headless=true",
                // The parent enforces the cap; JavaCPP would read /proc on every allocation.
                "-Dorg.bytedeco.javacpp.maxBytes=0",
                "-Dorg.bytedeco.javacpp.maxPhysicalBytes=0"));
    if (Runtime.version().feature() >= 23) {
      options.add("--sun-misc-unsafe-memory-access=allow");
    }
    for (String name : List.of("java.io.tmpdir", "user.home", "org.bytedeco.javacpp.cachedir")) {
      String value = System.getProperty(name);
      if (value != null) {
        options.add("-D" + name + "=" + value);
      }
    }
    return options;
  }
}
