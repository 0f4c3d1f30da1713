package io.whittle.transcoder.text;

import com.aayushatharva.brotli4j.Brotli4jLoader;
import com.aayushatharva.brotli4j.decoder.BrotliInputStream;
import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** Undoes a content coding (RFC 9110, section 8.4.1). */
public final class ContentCodings {
  private static final int BUFFER_BYTES = 64 * 1024;

  private ContentCodings() {}

  /** Refuses input that is damaged, or that grows past {@code mostBytes}. */
  public static void decode(String coding, Path from, Path to, long mostBytes) throws IOException {
    try (InputStream file = new BufferedInputStream(Files.newInputStream(from), BUFFER_BYTES);
        InputStream in = open(coding, file);
        OutputStream out = Files.newOutputStream(to)) {
      byte[] buffer = new byte[BUFFER_BYTES];
      long total = 0;
      for (int count = read(in, buffer); count > 0; count = read(in, buffer)) {
        total += count;
        if (total > mostBytes) {
          throw new Refusal(Reason.TOO_LARGE, "the input unpacks to over " + mostBytes + " bytes");
        }
        out.write(buffer, 0, count);
      }
    }
  }

  private static InputStream open(String coding, InputStream file) {
    try {
      return switch (coding) {
        case "gzip", "x-gzip" -> new GZIPInputStream(file, BUFFER_BYTES);
        case "deflate" -> inflating(file);
        case "br" -> {
          Brotli4jLoader.ensureAvailability();
          yield new BrotliInputStream(file);
        }
        default -> throw new Refusal(Reason.UNSUPPORTED, "the content coding " + coding);
      };
    } catch (IOException damage) {
      throw damaged(damage);
    }
  }

  /** Some servers send "deflate" without its zlib wrapper, and browsers take both. */
  private static InputStream inflating(InputStream file) throws IOException {
    file.mark(2);
    int header = file.read() << 8 | file.read();
    file.reset();
    boolean wrapped = (header & 0x0F00) == 0x0800 && header % 31 == 0;
    return new InflaterInputStream(file, new Inflater(!wrapped), BUFFER_BYTES);
  }

  private static int read(InputStream in, byte[] buffer) {
    try {
      return in.readNBytes(buffer, 0, buffer.length);
    } catch (IOException damage) {
      throw damaged(damage);
    }
  }

  private static Refusal damaged(IOException cause) {
    return new Refusal(Reason.CORRUPT, "the content coding is damaged: " + cause.getMessage());
  }
}
