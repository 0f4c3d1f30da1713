package io.whittle.transcoder.pool;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Asks the operating system how much memory a process holds. */
final class ResidentMemory {
  private static final boolean HAS_PROC = Files.exists(Path.of("/proc/self/status"));
  private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s*(\\d+) kB");

  private ResidentMemory() {}

  /** Zero when the process has gone, or the system does not say. */
  static long bytes(long pid) {
    try {
      return 1024 * (HAS_PROC ? kilobytesFromProc(pid) : kilobytesFromPs(pid));
    } catch (IOException | NumberFormatException gone) {
      return 0;
    }
  }

  private static long kilobytesFromProc(long pid) throws IOException {
    String status = Files.readString(Path.of("/proc/" + pid + "/status"), ISO_8859_1);
    Matcher resident = RESIDENT.matcher(status);
    return resident.find() ? Long.parseLong(resident.group(1)) : 0;
  }

  private static long kilobytesFromPs(long pid) throws IOException {
    Process ps = new ProcessBuilder("ps", "-o", "rss=", "-p", String.valueOf(pid)).start();
    try (InputStream out = ps.getInputStream()) {
      return Long.parseLong(new String(out.readAllBytes(), US_ASCII).trim());
    }
  }
}
