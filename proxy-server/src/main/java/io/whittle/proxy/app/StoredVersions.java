package io.whittle.proxy.app;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufInputStream;
import io.whittle.cache.store.Body;
import io.whittle.cache.store.Resource;
import io.whittle.cache.store.Store;
import io.whittle.cache.store.StoredVersion;
import io.whittle.config.Rendition;
import io.whittle.proxy.admin.Backend;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;

/** Lists and reads what the store holds for a URL, without counting as a use of it. It blocks. */
final class StoredVersions {
  private record Found(Resource resource, String key, StoredVersion version) {
    String id() {
      return Long.toHexString(resource.id()) + "-" + key;
    }

    Backend.Stored describe() {
      Rendition made = version.rendition();
      String originType = Objects.toString(resource.head().fields().first("Content-Type"), "");
      String type = made.contentType().isEmpty() ? originType : made.contentType();
      return new Backend.Stored(
          id(), key, made.label(), type, version.blob().length(), made.width(), made.height());
    }
  }

  private final Whittle whittle;
  private final Store store;

  StoredVersions(Whittle whittle) {
    this.whittle = whittle;
    this.store = whittle.store();
  }

  Stream<Backend.Stored> list(String url) {
    return find(url).map(Found::describe);
  }

  Optional<InputStream> open(String url, String id) {
    try {
      return find(url)
          .filter(found -> found.id().equals(id))
          .findFirst()
          .map(found -> stream(store.openBody(found.resource, found.key, false).join()));
    } catch (CompletionException evictedOrDamaged) {
      return Optional.empty();
    }
  }

  private Stream<Found> find(String url) {
    return whittle.stored(url).join().stream()
        .flatMap(
            resource ->
                resource.versions().entrySet().stream()
                    .map(entry -> new Found(resource, entry.getKey(), entry.getValue())))
        .filter(found -> found.version.full());
  }

  /** Takes over the body. */
  private static InputStream stream(Body body) {
    FileChannel file = body.file();
    if (file != null) {
      return new SharedFile(file, body);
    }
    ByteBuf bytes = body.slice(0, body.blob().length());
    body.release();
    return new ByteBufInputStream(bytes, true);
  }

  /** Reads by position, since clients are being served from the same channel. */
  private static final class SharedFile extends InputStream {
    private final FileChannel file;
    private final Body body;
    private long position;

    SharedFile(FileChannel file, Body body) {
      this.file = file;
      this.body = body;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count = file.read(ByteBuffer.wrap(target, offset, length), position);
      position += Math.max(0, count);
      return count;
    }

    @Override
    public void close() {
      body.release();
    }
  }
}
