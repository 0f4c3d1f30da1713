package io.whittle.config;

import io.whittle.config.value.ByteSize;
import java.nio.file.Path;

/** The {@code cache} section. */
public record CacheSettings(
    @Key(doc = "Where the cache is kept.", fallback = "~/.cache/whittle") Path dir,
    @Key(doc = "The most that is kept on disk.", fallback = "10GB", live = true) ByteSize size,
    @Key(doc = "The most that is also kept in memory.", fallback = "256MB", live = true)
        ByteSize memory,
    @Key(
            doc = "A download that every client has left is finished if no more than this remains.",
            fallback = "64MB",
            live = true)
        ByteSize finishAbandoned,
    @Key(doc = "What decides which version is evicted.", fallback = "acc", live = true)
        PolicyName policy,
    @Key(doc = "The terms of the acc policy.", live = true) Acc acc) {

  /** The eviction policies. */
  public enum PolicyName {
    ACC,
    AMTRAC,
    BENEFIT,
    LFUDA,
    GDSF,
    LRU
  }

  /** How the delay of fetching an entry again enters its priority. */
  public enum Delay {
    PER_BYTE,
    PER_OBJECT
  }

  /** The {@code cache.acc} section. */
  public record Acc(
      @Key(doc = "The weight of transcoding cost against fetch delay.", fallback = "0.5", max = 1)
          double weight,
      @Key(doc = "Whether hits raise an entry's priority.", fallback = "true") boolean frequency,
      @Key(doc = "Whether entries age as others are evicted.", fallback = "true") boolean aging,
      @Key(doc = "How fetch delay is counted.", fallback = "per-byte") Delay delay) {
    public Acc {
      if (!(weight > 0 && weight < 1)) {
        throw new InvalidSetting("weight", "must be above 0 and below 1");
      }
    }
  }
}
