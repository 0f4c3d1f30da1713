package io.whittle.simulator.trace;

import io.whittle.simulator.report.Figures;
import io.whittle.simulator.workload.Access;
import io.whittle.simulator.workload.Link;
import io.whittle.simulator.workload.Workload;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Recorded requests from one or more files. They are read afresh for each play, so a trace of any
 * length takes no memory. A pipe is first copied to a temporary file, which {@link #close} deletes.
 */
public final class Trace implements Workload, AutoCloseable {
  private static final int LINES_PER_UPDATE = 1 << 14;

  private record Part(Path name, Path file) {}

  private final List<Part> parts = new ArrayList<>();
  private final Link link;
  private final Set<String> formatNames = new LinkedHashSet<>();
  private long requests;
  private long skipped;

  private Trace(Link link) {
    this.link = link;
  }

  /**
   * Opens the files in order. A dash stands for the standard input.
   *
   * @param link gives the fetch times that the files lack
   */
  public static Trace open(List<Path> names, Link link) {
    Trace trace = new Trace(link);
    for (Path name : names) {
      try {
        trace.parts.add(new Part(name, rereadable(name)));
      } catch (IOException e) {
        trace.close();
        throw new BadTraceException(name + ": " + causeOf(e), e);
      }
    }
    return trace;
  }

  @Override
  public void play(Consumer<Access> listener, DoubleConsumer progress) {
    requests = 0;
    skipped = 0;
    for (int i = 0; i < parts.size(); i++) {
      int finished = i;
      play(parts.get(i), listener, share -> progress.accept((finished + share) / parts.size()));
    }
    if (requests == 0) {
      String why = skipped == 0 ? "it is empty" : "no line is a whole, storable answer to a GET";
      throw new BadTraceException(names() + ": nothing to replay: " + why, null);
    }
  }

  private void play(Part part, Consumer<Access> listener, DoubleConsumer progress) {
    try (FileChannel file = FileChannel.open(part.file())) {
      TraceLines lines = new TraceLines(Channels.newInputStream(file));
      LineFormat format = null;
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (lines.number() % LINES_PER_UPDATE == 0) {
          progress.accept((double) file.position() / (double) file.size());
        }
        String text = line.strip();
        if (text.isEmpty() || text.startsWith("# ") || (format == null && isPreamble(text))) {
          continue;
        }
        if (format == null) {
          format = LineFormat.of(text, link);
          formatNames.add(format.name());
        }
        Access access = parse(format, text, part, lines.number());
        if (access == null) {
          skipped++;
        } else {
          requests++;
          listener.accept(access);
        }
      }
    } catch (IOException e) {
      throw new BadTraceException(part.name() + ": " + causeOf(e), e);
    }
  }

  @Override
  public String description() {
    return "%s (%s): %s requests%s."
        .formatted(
            names(),
            String.join(", ", formatNames),
            Figures.count(requests),
            skipped == 0 ? "" : "; other lines left out: " + Figures.count(skipped));
  }

  @Override
  public void close() {
    for (Part part : parts) {
      if (!part.file().equals(part.name())) {
        part.file().toFile().delete();
      }
    }
  }

  private String names() {
    return parts.stream().map(part -> part.name().toString()).collect(Collectors.joining(", "));
  }

  /** Further down, a bare "#" could as well start a spreadsheet's error such as #N/A. */
  private static boolean isPreamble(String line) {
    return line.startsWith("#") || line.matches("sep=.?");
  }

  private static @Nullable Access parse(LineFormat format, String line, Part part, long number) {
    try {
      return format.parse(line);
    } catch (IllegalArgumentException e) {
      throw new BadTraceException(part.name() + ", line " + number + ": " + e.getMessage(), e);
    }
  }

  private static Path rereadable(Path name) throws IOException {
    boolean standardInput = name.toString().equals("-");
    if (!standardInput && Files.isRegularFile(name)) {
      return name;
    }
    try (InputStream in = standardInput ? System.in : Files.newInputStream(name)) {
      Path copy = Files.createTempFile("whittle-trace", null);
      copy.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
      return copy;
    }
  }

  private static String causeOf(Exception e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    return e instanceof EOFException ? "the file is cut off" : String.valueOf(e.getMessage());
  }
}
