package io.whittle.cache.store;

import io.netty.buffer.ByteBuf;
import io.whittle.config.Reason;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A body on its way from the origin, which any number of readers follow at their own pace.
 *
 * <p>Design: the newest bytes are in a small window in memory. While the fill spools, the window
 * drains to a file, the origin is read at the disk's speed, and a slow reader holds nobody up. When
 * it does not spool (the body is not wanted on disk, grew too long, or the disk failed) the window
 * drains as the slowest reader advances, so those already reading still get every byte. Only a
 * reader that stands still while another waits for it is cut off.
 *
 * <p>Every change is made under the lock and followed by {@link #advance}, which works out what is
 * now possible and does it outside the lock. The fill frees its window and its file when the last
 * reader has closed and no spooling is left to do.
 */
public final class Fill {
  private static final int WINDOW_BYTES = 512 * 1024;
  private static final int BATCH_BYTES = 128 * 1024;

  /** Tiny chunks each pin a whole read buffer, so their number is bounded too. */
  private static final int WINDOW_CHUNKS = 128;

  /** The window always takes this much, so that the first bytes can be looked at and still held. */
  private static final int LEAST_WINDOW_BYTES = 2048;

  private final BodyReader source;
  private final long promised;
  private final long finishAloneBytes;
  private final Spool spool;
  private final Executor io;
  private final Executor afterGrace;
  private final Window window = new Window();
  private final Set<Reader> readers = new LinkedHashSet<>();
  private final ArrayDeque<Runnable> actions = new ArrayDeque<>();
  private final CompletableFuture<Body> whole = new CompletableFuture<>();
  private final CompletableFuture<Path> spoolFile = new CompletableFuture<>();
  private final BodyReader.Sink arrivals = new Arrivals();

  private boolean started;
  private boolean pulling;
  private boolean writing;
  private boolean advancing;
  private boolean ended;
  private boolean freed;
  private @Nullable Throwable failure;

  /** The longest body that is spooled; negative before spooling starts. */
  private long spoolLimit = -1;

  private boolean spoolOver;
  private long onDisk;
  private long aloneSince;

  private boolean watchingLaggards;

  /** {@code afterGrace} runs a task once a reader has held the others up for long enough. */
  Fill(
      BodyReader source,
      long promised,
      long finishAloneBytes,
      Spool spool,
      Executor io,
      Executor afterGrace) {
    this.afterGrace = afterGrace;
    this.source = source;
    this.promised = promised;
    this.finishAloneBytes = finishAloneBytes;
    this.spool = spool;
    this.io = io;
  }

  /** A reader at the first byte, or null when that byte is no longer held. */
  public synchronized @Nullable Reader reader() {
    if (freed || failure != null || window.start() > onDisk) {
      return null;
    }
    Reader reader = new Reader();
    readers.add(reader);
    return reader;
  }

  /** Starts to read the source. Take the first readers before, or the fill is given up at once. */
  public void start() {
    change(() -> started = true);
  }

  /**
   * Has the body written to disk if it is no longer than the limit. The caller holds a reader that
   * has not moved.
   */
  public void spool(long limitBytes) {
    change(() -> spoolLimit = Math.max(spoolLimit, limitBytes));
  }

  /**
   * The spooled body, or a {@link NotSpooled}. The body is good during a callback that was added
   * before the start, and for as long as a reader is open; retain it to keep it longer.
   */
  public CompletableFuture<Body> whole() {
    return whole;
  }

  /**
   * The file that the body is spooled to, once it exists, or a {@link NotSpooled}. It only ever
   * grows, and stays for as long as a reader is open.
   */
  public CompletableFuture<Path> spoolFile() {
    return spoolFile;
  }

  /** The length that the origin promised, or the real one once all is in; otherwise -1. */
  public synchronized long length() {
    return ended ? window.end() : promised;
  }

  /** Whether the origin broke off. */
  public synchronized boolean failed() {
    return failure != null;
  }

  public synchronized long received() {
    return window.end();
  }

  /** Whether the last byte has arrived, although it may not be on disk yet. */
  public synchronized boolean arrived() {
    return ended || window.end() == promised;
  }

  private void change(Runnable change) {
    synchronized (this) {
      change.run();
      plan();
      if (advancing) {
        return;
      }
      advancing = true;
    }
    advance();
  }

  /** Runs the planned actions on one thread at a time, so that callbacks never nest. */
  private void advance() {
    while (true) {
      Runnable action;
      synchronized (this) {
        action = actions.poll();
        advancing = action != null;
      }
      if (action == null) {
        return;
      }
      try {
        action.run();
      } catch (RuntimeException e) {
        LoggerFactory.getLogger(Fill.class).warn("A reader of a fill failed", e);
      }
    }
  }

  private void plan() {
    if (freed || !started) {
      return;
    }
    if (spoolLimit >= 0 && Math.max(promised, window.end()) > spoolLimit) {
      stopSpooling(Reason.TOO_LARGE, null);
    }
    readers.forEach(Reader::plan);
    if (readers.isEmpty() && !worthFinishing()) {
      stopSpooling(Reason.ORIGIN_FAILED, null);
      free();
      return;
    }
    window.dropBefore(spooling() ? onDisk : Math.max(onDisk, slowest()));
    long held = window.end() - window.start();
    boolean full =
        held >= (window.chunkCount() < WINDOW_CHUNKS ? WINDOW_BYTES : LEAST_WINDOW_BYTES);
    if (full && !spooling() && !watchingLaggards && someoneWaits()) {
      watchingLaggards = true;
      long blockedAt = slowest();
      actions.add(() -> afterGrace.execute(() -> change(() -> cutOffLaggards(blockedAt))));
    }
    if (spooling() && !writing && (ended || full || held >= BATCH_BYTES)) {
      writing = true;
      List<ByteBuf> batch = window.retainAll();
      long end = window.end();
      boolean last = ended;
      actions.add(() -> io.execute(() -> write(batch, end, last)));
    }
    if (!pulling && !ended && failure == null && !full) {
      pulling = true;
      actions.add(() -> source.read(arrivals));
    }
  }

  private boolean someoneWaits() {
    return readers.stream().anyMatch(reader -> reader.waiting != null);
  }

  private void cutOffLaggards(long blockedAt) {
    watchingLaggards = false;
    if (someoneWaits()) {
      readers.removeIf(reader -> reader.waiting == null && reader.position <= blockedAt);
    }
  }

  private boolean spooling() {
    return spoolLimit >= 0 && !spoolOver;
  }

  private boolean worthFinishing() {
    return spooling() && Math.max(promised, window.end()) - aloneSince <= finishAloneBytes;
  }

  private long slowest() {
    long slowest = Long.MAX_VALUE;
    for (Reader reader : readers) {
      slowest = Math.min(slowest, reader.position);
    }
    return slowest;
  }

  private void stopSpooling(Reason reason, @Nullable Throwable cause) {
    if (!spoolOver) {
      spoolOver = true;
      NotSpooled why = new NotSpooled(reason, cause);
      actions.add(() -> spoolFile.completeExceptionally(why));
      actions.add(() -> whole.completeExceptionally(why));
    }
  }

  private void free() {
    if (!writing) {
      freed = true;
      window.dropBefore(Long.MAX_VALUE);
      actions.add(source::close);
      actions.add(spool::release);
    }
  }

  private void write(List<ByteBuf> batch, long end, boolean last) {
    Runnable result;
    try {
      spool.append(batch);
      Body body = last ? spool.finish() : null;
      result = () -> written(end, body);
    } catch (IOException e) {
      result = () -> stopSpooling(Reason.DISK_FAILED, e);
    } finally {
      batch.forEach(ByteBuf::release);
    }
    Runnable outcome = result;
    change(
        () -> {
          writing = false;
          outcome.run();
        });
  }

  private void written(long end, @Nullable Body body) {
    if (onDisk == 0) {
      actions.add(() -> spoolFile.complete(spool.path()));
    }
    onDisk = end;
    if (body != null && !spoolOver) {
      spoolOver = true;
      actions.add(() -> whole.complete(body));
    }
  }

  private final class Arrivals implements BodyReader.Sink {
    @Override
    public void chunk(ByteBuf chunk) {
      arrive(
          () -> {
            if (freed) {
              chunk.release();
            } else {
              window.add(chunk);
            }
          });
    }

    @Override
    public void end() {
      arrive(() -> ended = true);
    }

    @Override
    public void fail(Throwable cause) {
      arrive(
          () -> {
            failure = cause;
            stopSpooling(Reason.ORIGIN_FAILED, cause);
          });
    }

    private void arrive(Runnable news) {
      change(
          () -> {
            pulling = false;
            news.run();
          });
    }
  }

  /** One client's place in the body. Until it moves, it keeps the first byte from being dropped. */
  public final class Reader implements BodyReader {
    private long position;
    private long limit = Long.MAX_VALUE;
    private @Nullable Sink waiting;

    /** Narrows the reader to a part of the body, before its first read. */
    public Reader part(long offset, long length) {
      change(
          () -> {
            position = offset;
            limit = offset + length;
          });
      return this;
    }

    @Override
    public void read(Sink sink) {
      change(
          () -> {
            if (readers.contains(this)) {
              waiting = sink;
            } else {
              actions.add(
                  () -> sink.fail(new IOException("the reader was closed, or held up others")));
            }
          });
    }

    @Override
    public void close() {
      change(
          () -> {
            if (readers.remove(this)) {
              aloneSince = window.end();
            }
          });
    }

    private void plan() {
      Sink sink = waiting;
      if (sink == null) {
        return;
      }
      long offset = position;
      Throwable cause = failure;
      if (offset == limit || (ended && offset >= window.end())) {
        actions.add(sink::end);
      } else if (offset < window.start()) {
        int length = FileReader.chunkLength(Math.min(limit, onDisk) - offset);
        position += length;
        actions.add(() -> io.execute(() -> FileReader.send(spool.file(), offset, length, sink)));
      } else if (offset < window.end()) {
        ByteBuf chunk = window.slice(offset, limit);
        position += chunk.readableBytes();
        actions.add(() -> sink.chunk(chunk));
      } else if (cause != null) {
        actions.add(() -> sink.fail(cause));
      } else {
        return;
      }
      waiting = null;
    }
  }
}
