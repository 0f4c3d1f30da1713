package io.whittle.transcoder.task;

import io.whittle.config.Version;
import java.io.IOException;

/** Makes one kind of version, inside a worker. A worker runs one task at a time. */
public interface Adapter<V extends Version> {
  /**
   * Writes {@link Task#output}. The worker applies the 5% rule, and deletes the output on failure.
   *
   * @throws Refusal when the client should get the original
   * @throws IOException when the disk fails
   */
  Output adapt(V target, Task task) throws IOException;
}
