package io.whittle.proxy.flow;

import io.whittle.cache.store.Resource;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.Outcome;
import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import io.whittle.config.Version;
import io.whittle.transcoder.TranscodingGraph;
import java.util.Map;

/** Where a request's bytes come from, given what is stored of its resource. */
sealed interface Choice {
  /** The wanted version is stored. */
  record Exact(Wish wish, StoredVersion version) implements Choice {}

  /** It is made from the stored version with this key; with {@code analysed}, by one encode. */
  record Make(Wish wish, String source, boolean analysed) implements Choice {
    Outcome outcome() {
      return analysed ? Outcome.META_HIT : Outcome.TRANSCODE_HIT;
    }
  }

  /** Nothing stored will do. */
  record Miss() implements Choice {}

  /** The expected cost of making a version from a stored one. */
  interface Costs {
    double millis(String sourceKey, StoredVersion source, Version target);
  }

  /**
   * The cheapest way. Any stored source beats a fetch, since a fetch is followed by a transcode
   * from the original, which is the dearest source.
   */
  static Choice of(Resource resource, Wish wanted, Costs costs) {
    StoredVersion exact = resource.full(wanted.key());
    if (exact != null) {
      return new Exact(wanted, exact);
    }
    if (!wanted.adapts()) {
      return new Miss();
    }
    Reason declined = resource.declined().get(wanted.key());
    if (declined != null) {
      return of(resource, Wish.original(declined), costs);
    }
    StoredVersion analysed = resource.versions().get(wanted.key());
    Choice best = new Miss();
    double least = Double.POSITIVE_INFINITY;
    for (Map.Entry<String, StoredVersion> held : resource.versions().entrySet()) {
      String key = held.getKey();
      if (held.getValue().full() && canMake(key, held.getValue().rendition(), wanted.version())) {
        // An analysis is of one source, and spares nothing with another.
        boolean spared = analysed != null && analysed.source().equals(key);
        double millis =
            analysed != null && spared
                ? analysed.encodeMillis()
                : costs.millis(key, held.getValue(), wanted.version());
        if (millis < least) {
          least = millis;
          best = new Make(wanted, key, spared);
        }
      }
    }
    return best;
  }

  private static boolean canMake(String sourceKey, Rendition source, Version target) {
    return sourceKey.equals(Version.ORIGINAL.key())
        || Version.parse(sourceKey)
            .filter(stored -> TranscodingGraph.canDerive(stored, source, target))
            .isPresent();
  }
}
