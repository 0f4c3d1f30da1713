package io.whittle.transcoder;

import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import org.jspecify.annotations.Nullable;

/** How a job ended. */
public sealed interface Result {
  /**
   * The job's output file is complete.
   *
   * @param analysis a short versioned text that lets a later job for the same target run the last
   *     encode alone, or null when there was nothing to analyse
   * @param cpuMillis the CPU time of the whole job
   * @param analysisMillis the part of it that {@code analysis} spares
   */
  record Done(
      Rendition rendition, @Nullable String analysis, double cpuMillis, double analysisMillis)
      implements Result {}

  /** No output is left behind. {@code detail} is for the log. */
  record Declined(Reason reason, String detail) implements Result {}
}
