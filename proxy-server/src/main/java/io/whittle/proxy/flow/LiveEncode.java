package io.whittle.proxy.flow;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.Unpooled;
import io.whittle.cache.store.BodyReader;
import io.whittle.config.Reason;
import io.whittle.transcoder.Job;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.CompletionHandler;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The stream that a worker is writing, and the clients that follow it. When the last of them leaves
 * early the file is deleted, which tells the worker to stop. The file is closed once the job has
 * ended and every viewer has closed.
 */
final class LiveEncode implements Job.Progress {
  private static final Logger log = LoggerFactory.getLogger(LiveEncode.class);
  private static final int CHUNK_BYTES = 64 * 1024;

  private final Path path;
  private final Set<Viewer> viewers = new HashSet<>();
  private final CompletableFuture<Optional<Reason>> opening = new CompletableFuture<>();
  private final CompletableFuture<Void> deserted = new CompletableFuture<>();
  private @Nullable AsynchronousFileChannel file;
  private long length;
  private boolean closed;
  private boolean ended;
  private @Nullable IOException failure;

  LiveEncode(Path path) {
    this.path = path;
  }

  /** Completes with nothing at the first fragment, or with the reason why none will come. */
  CompletableFuture<Optional<Reason>> opening() {
    return opening;
  }

  /** Completes when the last viewer has left. */
  CompletableFuture<Void> deserted() {
    return deserted;
  }

  /** A reader at the first byte, or null when it is too late to join. */
  synchronized @Nullable BodyReader join() {
    if (closed || ended) {
      return null;
    }
    Viewer viewer = new Viewer();
    viewers.add(viewer);
    return viewer;
  }

  @Override
  public Path stream() {
    return path;
  }

  @Override
  public void grew(long bytes) {
    if (deserted.isDone()) {
      delete();
      return;
    }
    try {
      // Only the job's own thread comes here, and it may block.
      AsynchronousFileChannel open = length == 0 ? AsynchronousFileChannel.open(path) : file;
      synchronized (this) {
        file = open;
        length = bytes;
      }
      opening.complete(Optional.empty());
      wake();
    } catch (IOException unreadable) {
      end(Reason.DISK_FAILED);
    }
  }

  /** Takes null when the stream is whole. Blocks. */
  void end(@Nullable Reason reason) {
    synchronized (this) {
      if (!ended && reason != null) {
        failure = new IOException("the encode broke off: " + reason.token());
      }
      ended = true;
    }
    opening.complete(Optional.of(reason == null ? Reason.PREPARING : reason));
    delete();
    wake();
    closeIfUnused();
  }

  private void wake() {
    List<Viewer> all;
    synchronized (this) {
      all = List.copyOf(viewers);
    }
    all.forEach(Viewer::advance);
  }

  private void delete() {
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      log.warn("Cannot delete {}: {}", path, e.toString());
    }
  }

  private synchronized void closeIfUnused() {
    try {
      if (ended && viewers.isEmpty() && file != null) {
        file.close();
      }
    } catch (IOException e) {
      log.warn("Cannot close {}: {}", path, e.toString());
    }
  }

  private final class Viewer implements BodyReader {
    private long position;
    private @Nullable Sink waiting;

    @Override
    public void read(Sink sink) {
      synchronized (LiveEncode.this) {
        waiting = sink;
      }
      advance();
    }

    @Override
    public void close() {
      boolean last;
      synchronized (LiveEncode.this) {
        last = viewers.remove(this) && viewers.isEmpty();
        closed |= last;
      }
      if (last) {
        deserted.complete(null);
        closeIfUnused();
      }
    }

    private void advance() {
      Runnable answer;
      synchronized (LiveEncode.this) {
        Sink sink = waiting;
        if (sink == null || (position == length && !ended)) {
          return;
        }
        waiting = null;
        IOException cause = failure;
        int count = (int) Math.min(CHUNK_BYTES, length - position);
        answer =
            count > 0
                ? () -> send(count, sink)
                : cause == null ? sink::end : () -> sink.fail(cause);
      }
      answer.run();
    }

    private void send(int count, Sink sink) {
      ByteBuffer chunk = ByteBuffer.allocate(count);
      requireNonNull(file)
          .read(
              chunk,
              position,
              sink,
              new CompletionHandler<Integer, Sink>() {
                @Override
                public void completed(Integer got, Sink to) {
                  if (got <= 0) {
                    to.fail(new EOFException("the stream is shorter than it was"));
                    return;
                  }
                  synchronized (LiveEncode.this) {
                    position += got;
                  }
                  to.chunk(Unpooled.wrappedBuffer(chunk.flip()));
                }

                @Override
                public void failed(Throwable cause, Sink to) {
                  to.fail(cause);
                }
              });
    }
  }
}
