package io.whittle.simulator.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** The lines of a file, whatever its compression, encoding and line ends. Bytes tell, not names. */
final class TraceLines {
  private static final int LONGEST_LINE = 1 << 18;

  private final Reader reader;
  private final @Nullable ZipArchiveInputStream archive;
  private final char[] buffer = new char[LONGEST_LINE];
  private int start;
  private int end;
  private long number;
  private boolean afterCarriageReturn;

  /** The caller closes {@code file}. */
  TraceLines(InputStream file) throws IOException {
    InputStream unpacked = decoding(() -> unpack(new BufferedInputStream(file, 1 << 16)));
    archive = unpacked instanceof ZipArchiveInputStream zip ? zip : null;
    InputStream text = new BufferedInputStream(unpacked);
    reader = new InputStreamReader(text, decoding(() -> skipMark(text)));
  }

  /** The next line without its end, or null after the last. */
  @Nullable String next() throws IOException {
    int length = 0;
    while (start + length < end || fill()) {
      char character = buffer[start + length];
      if (character == '\n' && length == 0 && afterCarriageReturn) {
        start++;
        afterCarriageReturn = false;
      } else if (character == '\n' || character == '\r') {
        afterCarriageReturn = character == '\r';
        return take(length, 1);
      } else {
        length++;
      }
    }
    if (length == 0 && archive != null && decoding(() -> hasNextFile(archive))) {
      throw new IOException("the archive holds more than one file; unpack it and name each");
    }
    return length > 0 ? take(length, 0) : null;
  }

  /** The number of the line that was last returned, from 1. */
  long number() {
    return number;
  }

  private String take(int length, int skipped) {
    String line = new String(buffer, start, length);
    start += length + skipped;
    number++;
    return line;
  }

  private boolean fill() throws IOException {
    System.arraycopy(buffer, start, buffer, 0, end - start);
    end -= start;
    start = 0;
    if (end == buffer.length) {
      throw new IOException(
          "line " + (number + 1) + " is longer than " + LONGEST_LINE + " characters");
    }
    int read = decoding(() -> reader.read(buffer, end, buffer.length - end));
    end += Math.max(0, read);
    return read > 0;
  }

  private interface Read<T> {
    T run() throws IOException;
  }

  /** The decoders meet damage with all sorts of exceptions, and zip may name one that is absent. */
  private static <T> T decoding(Read<T> read) throws IOException {
    try {
      return read.run();
    } catch (RuntimeException | NoClassDefFoundError e) {
      throw new IOException("the compressed data is damaged, or of a kind that cannot be read", e);
    }
  }

  private static InputStream unpack(InputStream in) throws IOException {
    String head = head(in);
    if (head.startsWith("1f8b")) {
      return GzipCompressorInputStream.builder()
          .setInputStream(in)
          .setDecompressConcatenated(true)
          .get();
    } else if (head.equals("fd377a58")) {
      return XZCompressorInputStream.builder()
          .setInputStream(in)
          .setDecompressConcatenated(true)
          .get();
    } else if (head.startsWith("425a68")) {
      return new BZip2CompressorInputStream(in, true);
    } else if (head.equals("28b52ffd")) {
      return new ZstdInputStream(in);
    } else if (head.equals("504b0304")) {
      ZipArchiveInputStream archive = new ZipArchiveInputStream(in);
      return hasNextFile(archive) ? archive : InputStream.nullInputStream();
    }
    return in;
  }

  private static boolean hasNextFile(ZipArchiveInputStream archive) throws IOException {
    ZipArchiveEntry entry = archive.getNextEntry();
    while (entry != null && (entry.isDirectory() || entry.getName().startsWith("__MACOSX/"))) {
      entry = archive.getNextEntry();
    }
    return entry != null;
  }

  /**
   * Reads past a byte-order mark and returns the encoding. Names in a trace are only compared, so
   * Latin-1 serves for UTF-8 and every code page: it keeps different bytes different.
   */
  private static Charset skipMark(InputStream in) throws IOException {
    String head = head(in);
    if (head.startsWith("fffe") || head.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    } else if (head.matches("..00..00")) {
      return StandardCharsets.UTF_16LE;
    } else if (head.matches("00..00..")) {
      return StandardCharsets.UTF_16BE;
    }
    in.skipNBytes(head.startsWith("efbbbf") ? 3 : 0);
    return ISO_8859_1;
  }

  /** The first four bytes in hexadecimal, left unread. */
  private static String head(InputStream in) throws IOException {
    in.mark(4);
    byte[] head = in.readNBytes(4);
    in.reset();
    return HexFormat.of().formatHex(head);
  }
}
