package io.whittle.transcoder.task;

import io.whittle.config.Rendition;
import io.whittle.transcoder.Job;
import io.whittle.transcoder.MediaLimits;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Job} as an adapter sees it.
 *
 * @param input free of any content coding, and within the byte limit of its kind
 * @param hurried whether other jobs are waiting, so that analysis should be cut short
 */
public record Task(
    Path input,
    @Nullable Rendition source,
    @Nullable String analysis,
    long originalBytes,
    Path output,
    boolean hurried,
    Job.@Nullable Progress progress,
    MediaLimits limits) {

  /** The largest output that is worth sending in place of the original: one that saves 5%. */
  public long mostUsefulBytes() {
    return originalBytes * 95 / 100;
  }
}
