package io.whittle.simulator.amtrac;

import io.whittle.cache.policy.Costs;
import io.whittle.cache.policy.Holding;
import io.whittle.cache.policy.Ledger;
import io.whittle.cache.policy.PolicyChoice;
import io.whittle.cache.policy.Surroundings;
import io.whittle.simulator.amtrac.Audience.Playback;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * A proxy that transcodes while it streams. A playback holds its CPU, and keeps its entry from
 * eviction, from start to end; one that finds too little CPU is not completed here.
 *
 * <p>Every scheme runs on the amtrac policy. One that keeps a single form of a version offers that
 * form as the full one, with no metadata, which leaves the policy ranking by references per byte.
 */
final class StreamingProxy implements Consumer<Playback>, Surroundings {
  static final double CPU_UNITS = 100;

  /** Sums of fractions of a unit are not exact. */
  private static final double ROUNDING = 1e-6;

  private record Running(double end, Playback playback, double cpu) {}

  private final Scheme scheme;
  private final double transcodeCpu;
  private final double beta;
  private final Ledger ledger;
  private final Queue<Running> running =
      new PriorityQueue<>(Comparator.comparingDouble(Running::end));
  private double cpuInUse;
  private long bytesBeingRead;
  private long completed;
  private long withoutTranscoding;

  StreamingProxy(Scheme scheme, long cacheBytes, double transcodeCpu, double beta) {
    this.scheme = scheme;
    this.transcodeCpu = transcodeCpu;
    this.beta = beta;
    long budget = scheme == Scheme.NO_CACHE ? 0 : cacheBytes;
    this.ledger = new Ledger(PolicyChoice.named("amtrac"), budget, this);
  }

  @Override
  public void accept(Playback playback) {
    finishUpTo(playback.start());
    String version = playback.quality().name();
    Holding holding = ledger.request(playback.video(), version);
    double cpu = cpuFor(holding);
    if (cpuInUse + cpu > CPU_UNITS + ROUNDING) {
      return;
    }
    cpuInUse += cpu;
    completed++;
    withoutTranscoding += cpu == 0 ? 1 : 0;
    if (holding != Holding.FULL) {
      bytesBeingRead = ledger.protectedBytes();
      ledger.offer(playback.video(), version, costs(playback));
    }
    ledger.beginRead(playback.video(), version);
    running.add(new Running(playback.start() + playback.duration(), playback, cpu));
  }

  long completed() {
    return completed;
  }

  long withoutTranscoding() {
    return withoutTranscoding;
  }

  @Override
  public void evicted(long resource, String version, Holding now) {
    // There are no bytes to delete.
  }

  @Override
  public double cpuUse() {
    return cpuInUse / CPU_UNITS;
  }

  @Override
  public long bytesBeingRead() {
    return bytesBeingRead;
  }

  private void finishUpTo(double now) {
    while (!running.isEmpty() && running.element().end() <= now) {
      Running finished = running.remove();
      cpuInUse -= finished.cpu();
      ledger.endRead(finished.playback().video(), finished.playback().quality().name());
    }
  }

  private double cpuFor(Holding holding) {
    return switch (holding) {
      case ABSENT -> transcodeCpu;
      case METADATA -> beta * transcodeCpu;
      case FULL -> scheme == Scheme.METADATA_ONLY ? beta * transcodeCpu : 0;
    };
  }

  /** The paper counts CPU alone, and frees the metadata of a version that is held in full. */
  private Costs costs(Playback playback) {
    long metadata = Math.round((double) playback.bytes() * playback.quality().alpha);
    return new Costs(
        scheme == Scheme.METADATA_ONLY ? metadata : playback.bytes(),
        scheme == Scheme.AMTRAC ? metadata : 0,
        0,
        transcodeCpu,
        beta * transcodeCpu);
  }
}
