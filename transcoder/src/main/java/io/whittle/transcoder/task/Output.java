package io.whittle.transcoder.task;

import io.whittle.config.Rendition;
import org.jspecify.annotations.Nullable;

/** What an adapter wrote. The components are those of {@link io.whittle.transcoder.Result.Done}. */
public record Output(Rendition rendition, @Nullable String analysis, double analysisMillis) {
  public static Output unanalysed(Rendition rendition) {
    return new Output(rendition, null, 0);
  }
}
