package io.whittle.cache.load;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/**
 * The share of the available CPU that is in use, from 0 to 1, worker processes included. Under a
 * container's quota it is the container's use of that quota, and otherwise the machine's use.
 *
 * <p>It reads a small file at most once a second, so keep it off event loops. Not thread-safe.
 */
public final class CpuUse implements DoubleSupplier {
  private static final long PERIOD_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final ControlGroup group;
  private final DoubleSupplier machineUse;
  private final LongSupplier nanoTime;
  private long sampledAtNanos;
  private OptionalLong usedNanos;
  private double use;

  CpuUse(ControlGroup group, DoubleSupplier machineUse, LongSupplier nanoTime) {
    this.group = group;
    this.machineUse = machineUse;
    this.nanoTime = nanoTime;
    this.sampledAtNanos = nanoTime.getAsLong();
    this.usedNanos = group.usedNanos();
    this.use = asShare(machineUse.getAsDouble());
  }

  public static CpuUse ofThisMachine() {
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    return new CpuUse(ControlGroup.find(Path.of("/")), system::getCpuLoad, System::nanoTime);
  }

  @Override
  public double getAsDouble() {
    long now = nanoTime.getAsLong();
    if (now - sampledAtNanos >= PERIOD_NANOS) {
      use = asShare(sample(now - sampledAtNanos));
      sampledAtNanos = now;
    }
    return use;
  }

  private double sample(long elapsedNanos) {
    OptionalLong before = usedNanos;
    usedNanos = group.usedNanos();
    double cores = group.quotaCores();
    if (Double.isInfinite(cores) || before.isEmpty() || usedNanos.isEmpty()) {
      return machineUse.getAsDouble();
    }
    return (double) (usedNanos.getAsLong() - before.getAsLong()) / (cores * (double) elapsedNanos);
  }

  /** The JDK answers with a negative number or NaN when it has no reading. */
  private static double asShare(double reading) {
    return reading > 0 ? Math.min(1, reading) : 0;
  }
}
