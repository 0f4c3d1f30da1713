package io.whittle.config;

import io.whittle.config.value.ByteSize;
import java.time.Duration;

/** The {@code workers} section. */
public record WorkerSettings(
    @Key(doc = "How many workers make pictures; 0 is one per processor.", fallback = "0", max = 256)
        int count,
    @Key(doc = "The time that one picture may take.", fallback = "30s", min = 1) Duration deadline,
    @Key(doc = "A worker that uses more memory is ended.", fallback = "1GB", min = 1)
        ByteSize memory,
    @Key(doc = "The time that one video or sound file may take.", fallback = "12h", min = 1)
        Duration videoDeadline,
    @Key(doc = "A worker for video or sound that uses more is ended.", fallback = "2GB", min = 1)
        ByteSize videoMemory,
    @Key(
            doc = "Whether workers stand ready for text and for streamed first views.",
            fallback = "true")
        boolean keepWarm,
    @Key(doc = "A worker is replaced after this many jobs.", fallback = "10000", min = 1)
        int jobs) {

  /** The number of workers on this machine. */
  public int resolvedCount() {
    return count > 0 ? count : Runtime.getRuntime().availableProcessors();
  }
}
