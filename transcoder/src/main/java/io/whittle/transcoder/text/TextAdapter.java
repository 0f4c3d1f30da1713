package io.whittle.transcoder.text;

import com.aayushatharva.brotli4j.Brotli4jLoader;
import com.aayushatharva.brotli4j.encoder.BrotliOutputStream;
import com.aayushatharva.brotli4j.encoder.Encoder;
import io.whittle.config.Rendition;
import io.whittle.config.TextVersion;
import io.whittle.transcoder.task.Adapter;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Task;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.zip.GZIPOutputStream;

/** Compresses text. The rendition has no content type, since the origin's still holds. */
public final class TextAdapter implements Adapter<TextVersion> {
  private static final int BUFFER_BYTES = 64 * 1024;
  private static final long LARGE_BYTES = 4 << 20;

  /** As quick as gzip's default, and smaller. The higher levels take many times as long. */
  private static final int BROTLI_LEVEL = 5;

  private static final int QUICK_BROTLI_LEVEL = 3;

  /** Loads brotli now. Where that fails, only the jobs that need it do. */
  public static void warmUp() {
    Brotli4jLoader.isAvailable();
  }

  @Override
  public Output adapt(TextVersion target, Task task) throws IOException {
    boolean quick = Files.size(task.input()) > LARGE_BYTES;
    try (OutputStream file = Files.newOutputStream(task.output());
        OutputStream out = compressing(target, file, quick)) {
      Files.copy(task.input(), out);
    }
    return Output.unanalysed(new Rendition(target.key(), "", 0, 0, 0, 0, ""));
  }

  private static OutputStream compressing(TextVersion coding, OutputStream file, boolean quick)
      throws IOException {
    return switch (coding) {
      case GZIP -> new GZIPOutputStream(file, BUFFER_BYTES);
      case BROTLI -> {
        Brotli4jLoader.ensureAvailability();
        int level = quick ? QUICK_BROTLI_LEVEL : BROTLI_LEVEL;
        yield new BrotliOutputStream(
            file, new Encoder.Parameters().setQuality(level), BUFFER_BYTES);
      }
    };
  }
}
