package io.whittle.cache.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The CPU quota and use of this process's Linux control group, of version 1 or 2.
 *
 * @param limits the folder that holds the quota
 * @param accounts the folder that holds the use, which is the same one in version 2
 */
record ControlGroup(Path limits, Path accounts) {
  static ControlGroup find(Path root) {
    Path mount = root.resolve("sys/fs/cgroup");
    Map<String, Path> folders = new HashMap<>();
    for (String line : read(root.resolve("proc/self/cgroup")).lines().toList()) {
      String[] fields = line.split(":", 3);
      if (fields.length == 3) {
        Path top = mount.resolve(fields[1]);
        Path own = top.resolve(fields[2].replaceFirst("^/", ""));
        for (String controller : fields[1].split(",", -1)) {
          // A container may be told its path on the host while its own group is mounted at the top.
          folders.put(controller, Files.isDirectory(own) ? own : top);
        }
      }
    }
    Path unified = folders.getOrDefault("", mount);
    return new ControlGroup(
        folders.getOrDefault("cpu", unified), folders.getOrDefault("cpuacct", unified));
  }

  /** How many cores' worth of time the group may use: infinity if it has no quota. */
  double quotaCores() {
    Path unified = limits.resolve("cpu.max");
    OptionalLong quota = number(unified, "^(\\d+) ", limits.resolve("cpu.cfs_quota_us"));
    OptionalLong period = number(unified, " (\\d+)", limits.resolve("cpu.cfs_period_us"));
    return quota.isPresent() && period.isPresent()
        ? (double) quota.getAsLong() / (double) period.getAsLong()
        : Double.POSITIVE_INFINITY;
  }

  OptionalLong usedNanos() {
    OptionalLong micros = number(accounts.resolve("cpu.stat"), "usage_usec (\\d+)");
    return micros.isPresent()
        ? OptionalLong.of(TimeUnit.MICROSECONDS.toNanos(micros.getAsLong()))
        : number(accounts.resolve("cpuacct.usage"), "^(\\d+)");
  }

  private static OptionalLong number(Path version2, String pattern, Path version1) {
    OptionalLong found = number(version2, pattern);
    return found.isPresent() ? found : number(version1, "^(\\d+)");
  }

  private static OptionalLong number(Path file, String pattern) {
    Matcher found = Pattern.compile(pattern).matcher(read(file));
    return found.find() ? OptionalLong.of(Long.parseLong(found.group(1))) : OptionalLong.empty();
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException notThisKindOfSystem) {
      return "";
    }
  }
}
