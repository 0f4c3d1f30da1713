package io.whittle.transcoder.video;

import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FORCE;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_SIZE;
import static org.bytedeco.ffmpeg.global.avformat.avio_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avio_context_free;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXTERNAL;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.task.Refusal;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.Read_packet_Pointer_BytePointer_int;
import org.bytedeco.ffmpeg.avformat.Seek_Pointer_long_int;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** Hands FFmpeg the bytes of one file, so that it needs no name and no protocol to read it. */
final class ByteFeed implements AutoCloseable {
  private static final int BUFFER_BYTES = 64 * 1024;
  private static final int SEEK_SET = 0;

  /** JavaCPP has room for few callbacks of a type, so one pair serves all feeds, by address. */
  private static final Map<Long, ByteFeed> OPEN = new ConcurrentHashMap<>();

  private static final Read_packet_Pointer_BytePointer_int READ =
      new Read_packet_Pointer_BytePointer_int() {
        @Override
        public int call(Pointer key, BytePointer buffer, int size) {
          return feed(key).read(buffer.capacity(size).asByteBuffer());
        }
      };

  private static final Seek_Pointer_long_int SEEK =
      new Seek_Pointer_long_int() {
        @Override
        public long call(Pointer key, long offset, int whence) {
          return feed(key).seek(offset, whence & ~AVSEEK_FORCE);
        }
      };

  private final SourceFile file;
  private final BytePointer key = new BytePointer(1);
  private final AVIOContext context;
  private long position;
  private @Nullable Refusal failure;

  ByteFeed(SourceFile file) {
    this.file = file;
    BytePointer buffer = new BytePointer(Ffmpeg.allocated(av_malloc(BUFFER_BYTES)));
    context = Ffmpeg.allocated(avio_alloc_context(buffer, BUFFER_BYTES, 0, key, READ, null, SEEK));
    OPEN.put(key.address(), this);
  }

  AVIOContext raw() {
    return context;
  }

  /** Throws what a read could not throw across FFmpeg, which would take it for damage. */
  void rethrow() {
    if (failure != null) {
      throw failure;
    }
  }

  private static ByteFeed feed(Pointer key) {
    return requireNonNull(OPEN.get(key.address()));
  }

  private int read(ByteBuffer into) {
    try {
      rethrow();
      int count = file.read(into, position);
      position += Math.max(0, count);
      return count > 0 ? count : AVERROR_EOF;
    } catch (Refusal refusal) {
      failure = refusal;
      return AVERROR_EXTERNAL;
    }
  }

  private long seek(long offset, int whence) {
    if (whence == AVSEEK_SIZE) {
      return file.length();
    }
    if (whence != SEEK_SET || offset < 0) {
      return AVERROR_EXTERNAL;
    }
    position = offset;
    return position;
  }

  @Override
  public void close() {
    OPEN.remove(key.address());
    // FFmpeg may have replaced the buffer that it was given.
    av_free(context.buffer());
    avio_context_free(context);
    key.close();
  }
}
