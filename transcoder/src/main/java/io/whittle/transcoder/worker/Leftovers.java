package io.whittle.transcoder.worker;

import io.whittle.transcoder.Job;
import java.io.IOException;
import java.nio.file.Files;

/** The files that a failed job may leave. The parent removes them, since a dead worker cannot. */
public final class Leftovers {
  private Leftovers() {}

  public static void remove(Job job) throws IOException {
    Files.deleteIfExists(job.output());
    Files.deleteIfExists(JobRunner.decodedInput(job));
  }
}
