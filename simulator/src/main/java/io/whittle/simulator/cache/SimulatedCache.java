package io.whittle.simulator.cache;

import io.whittle.cache.policy.Costs;
import io.whittle.cache.policy.Holding;
import io.whittle.cache.policy.Ledger;
import io.whittle.cache.policy.PolicyChoice;
import io.whittle.cache.policy.Surroundings;
import io.whittle.config.Version;
import io.whittle.simulator.workload.Access;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The proxy's choice of a source, without the bytes. What is kept is decided by the same {@link
 * Ledger} as in the proxy. Requests do not overlap, and nothing goes stale.
 */
final class SimulatedCache implements Consumer<Access>, Surroundings {
  private static final String ORIGINAL = Version.ORIGINAL.key();
  private static final long METADATA_BYTES = 256;

  private final Ledger ledger;
  private final double beta;
  private final VersionGraph graph = new VersionGraph();

  private long requests;
  private long hits;
  private long transcodeHits;
  private long metaHits;
  private long bytes;
  private long byteHits;
  private long originBytes;
  private double reward;
  private double cost;

  SimulatedCache(PolicyChoice policy, long budgetBytes, double beta) {
    this.ledger = new Ledger(policy, budgetBytes, this);
    this.beta = beta;
  }

  @Override
  public void accept(Access access) {
    requests++;
    bytes += access.bytes();
    Holding holding = ledger.request(access.resource(), access.version());
    if (holding == Holding.FULL) {
      hits++;
      byteHits += access.bytes();
      reward += access.fetchMillis() + access.transcodeMillis();
    } else if (access.wantsOriginal()) {
      fetch(access);
    } else {
      make(access, holding == Holding.METADATA);
    }
  }

  Measures measures() {
    double meanCost = cost / (double) requests;
    return new Measures(
        requests, hits, transcodeHits, metaHits, bytes, byteHits, originBytes, reward, meanCost);
  }

  @Override
  public void evicted(long resource, String version, Holding now) {
    // There are no bytes to delete.
  }

  @Override
  public double transcodeMillis(long resource, String source, String target, double measured) {
    return graph.canMake(source, target) ? measured : Double.POSITIVE_INFINITY;
  }

  private void fetch(Access access) {
    cost += access.fetchMillis();
    originBytes += access.originalBytes();
    ledger.offer(
        access.resource(),
        ORIGINAL,
        Costs.ofOriginal(access.originalBytes(), access.fetchMillis()));
  }

  private void make(Access access, boolean analysed) {
    String source = source(access);
    if (source == null) {
      fetch(access);
    } else {
      ledger.useAsSource(access.resource(), source);
      metaHits += analysed ? 1 : 0;
      transcodeHits += analysed ? 0 : 1;
    }

    double transcode = access.transcodeMillis();
    cost += analysed ? beta * transcode : transcode;
    // At most two lossy steps may lie between the original and any version.
    boolean maybeSource = source == null || source.equals(ORIGINAL);
    ledger.offer(
        access.resource(),
        access.version(),
        new Costs(
            access.bytes(),
            METADATA_BYTES,
            access.fetchMillis(),
            transcode,
            beta * transcode,
            maybeSource));
  }

  /** An adapted source is preferred to the original, being smaller and so quicker to decode. */
  private @Nullable String source(Access access) {
    String source = null;
    for (String stored : ledger.sources(access.resource())) {
      if (graph.canMake(stored, access.version())) {
        return stored;
      }
      source = stored.equals(ORIGINAL) ? stored : source;
    }
    return source;
  }
}
