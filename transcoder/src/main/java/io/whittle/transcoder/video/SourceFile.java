package io.whittle.transcoder.video;

import io.whittle.config.Reason;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** The bytes of a job's input. Those of a first view may still be arriving from the origin. */
final class SourceFile implements AutoCloseable {
  private static final Duration LONGEST_STALL = Duration.ofSeconds(60);
  private static final long POLL_MILLIS = 10;

  private final Path path;
  private final FileChannel file;
  private final long length;

  SourceFile(Task task) throws IOException {
    path = task.input();
    boolean mayGrow = task.progress() != null && task.source() == null;
    length = Math.max(Files.size(path), mayGrow ? task.originalBytes() : 0);
    file = FileChannel.open(path);
  }

  /** The length that the file has once it is complete. */
  long length() {
    return length;
  }

  /** Reads at least one byte, waiting for it if need be, or returns -1 at the end. */
  int read(ByteBuffer into, long position) {
    if (position >= length) {
      return -1;
    }
    try {
      awaitByteAt(position);
      return file.read(into, position);
    } catch (IOException failure) {
      throw new Refusal(Reason.DISK_FAILED, "reading the source: " + failure);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new Refusal(Reason.WORKER_FAILED, "interrupted while waiting for the source");
    }
  }

  private void awaitByteAt(long position) throws IOException, InterruptedException {
    long seen = -1;
    long grewAt = 0;
    for (long size = file.size(); size <= position; size = file.size()) {
      if (size > seen) {
        seen = size;
        grewAt = System.nanoTime();
      }
      if (!Files.exists(path) || System.nanoTime() - grewAt > LONGEST_STALL.toNanos()) {
        throw new Refusal(Reason.ORIGIN_FAILED, "the source stopped arriving at byte " + size);
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
