package io.whittle.cache.store;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.whittle.cache.http.Digest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The scratch file that a fill writes. Only one append runs at a time. The fill that owns it calls
 * {@link #release}, after which the file lasts as long as the finished body has other holders.
 */
final class Spool {
  private final CacheDirectory directory;
  private final Bodies bodies;
  private final Path path;
  private final MessageDigest sha = Digest.start();
  private volatile @Nullable FileChannel file;
  private volatile @Nullable Body whole;
  private long length;

  Spool(CacheDirectory directory, Bodies bodies) {
    this.directory = directory;
    this.bodies = bodies;
    this.path = directory.scratchFile();
  }

  /** Blocks. The caller keeps its references to the chunks. */
  void append(List<ByteBuf> chunks) throws IOException {
    FileChannel out = file == null ? create() : file;
    ByteBuffer[] buffers =
        chunks.stream().flatMap(chunk -> Stream.of(chunk.nioBuffers())).toArray(ByteBuffer[]::new);
    long left = 0;
    for (ByteBuffer buffer : buffers) {
      left += buffer.remaining();
      sha.update(buffer.duplicate());
    }
    length += left;
    while (left > 0) {
      left -= out.write(buffers);
    }
  }

  /** The finished body, of which the spool keeps the one reference. Blocks. */
  Body finish() throws IOException {
    Blob blob = new Blob(length, Digest.finish(sha));
    blob.verifiedAt = Files.getLastModifiedTime(path);
    Body body = bodies.scratch(blob, path, file());
    whole = body;
    return body;
  }

  Path path() {
    return path;
  }

  FileChannel file() {
    return requireNonNull(file);
  }

  void release() {
    if (whole != null) {
      whole.release();
    } else if (file != null) {
      bodies.discard(path, file);
    }
  }

  private FileChannel create() throws IOException {
    try {
      FileChannel created =
          FileChannel.open(
              path,
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE);
      file = created;
      return created;
    } catch (NoSuchFileException folderGone) {
      directory.restoreScratch();
      throw folderGone;
    }
  }
}
