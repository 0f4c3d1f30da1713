package io.whittle.transcoder;

import io.whittle.config.Rendition;
import io.whittle.config.Version;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * One version to make. The caller owns both files, and keeps the input until the result is in.
 *
 * @param contentCoding how the input is compressed ({@code gzip}, {@code deflate} or {@code br}),
 *     or the empty string
 * @param source what the input is, or null when it is the original
 * @param analysis the result of an earlier analysis for this target, which is then skipped
 * @param originalBytes the size that the output has to beat by 5%
 * @param progress told, on any thread, of output that can be read before the job ends; null when
 *     nobody is waiting to stream it. With it, an original video may still be growing toward {@code
 *     originalBytes}; deleting the input says that it never will. Sound is not streamed
 */
public record Job(
    Path input,
    String contentCoding,
    @Nullable Rendition source,
    Version target,
    @Nullable String analysis,
    long originalBytes,
    Path output,
    Urgency urgency,
    @Nullable Progress progress) {

  /** Who waits for the job. Each yields to those before it. */
  public enum Urgency {
    CLIENT_WAITING,
    BACKGROUND,
    PRESEED
  }

  /**
   * Follows a file that only ever grows. The caller deletes it, which ends a job that is still
   * running.
   */
  public interface Progress {
    /** Where the job writes its output in a form that plays while it grows. */
    Path stream();

    /** The first {@code bytes} of the stream are final. */
    void grew(long bytes);
  }
}
