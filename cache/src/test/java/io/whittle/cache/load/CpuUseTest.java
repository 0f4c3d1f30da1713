package io.whittle.cache.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CpuUseTest {
  private static final double MACHINE_USE = 0.1;

  @TempDir Path root;
  private final AtomicLong nanos = new AtomicLong();

  @Test
  void aVersion2QuotaIsTheWhole() throws IOException {
    write("proc/self/cgroup", "0::/app\n");
    write("sys/fs/cgroup/app/cpu.max", "50000 100000\n");
    write("sys/fs/cgroup/app/cpu.stat", "usage_usec 1000000\nuser_usec 5\n");
    CpuUse use = start();
    write("sys/fs/cgroup/app/cpu.stat", "usage_usec 1800000\nuser_usec 5\n");

    assertThat(use.getAsDouble()).as("not yet sampled again").isEqualTo(MACHINE_USE);
    nanos.set(2_000_000_000L);
    assertThat(use.getAsDouble()).isEqualTo(0.8);
  }

  @Test
  void aVersion1GroupMayBeMountedAtTheTop() throws IOException {
    write("proc/self/cgroup", "4:cpu,cpuacct:/docker/abc\n0::/\n");
    write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "200000\n");
    write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    write("sys/fs/cgroup/cpu,cpuacct/cpuacct.usage", "0\n");
    CpuUse use = start();
    write("sys/fs/cgroup/cpu,cpuacct/cpuacct.usage", "1000000000\n");
    nanos.set(1_000_000_000L);

    assertThat(use.getAsDouble()).isEqualTo(0.5);
  }

  @Test
  void withoutAQuotaTheMachineCounts() throws IOException {
    write("proc/self/cgroup", "0::/\n");
    write("sys/fs/cgroup/cpu.max", "max 100000\n");
    write("sys/fs/cgroup/cpu.stat", "usage_usec 7\n");
    CpuUse use = start();
    nanos.set(1_000_000_000L);

    assertThat(use.getAsDouble()).isEqualTo(MACHINE_USE);
  }

  private CpuUse start() {
    return new CpuUse(ControlGroup.find(root), () -> MACHINE_USE, nanos::get);
  }

  private void write(String name, String content) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), content);
  }
}
