package io.whittle.cache.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.VaryKey;
import io.whittle.cache.policy.PolicyChoice;
import io.whittle.config.MediaKind;
import io.whittle.config.Rendition;
import io.whittle.config.Version;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A store in a temporary folder, and bodies for it. */
final class Stores {
  static final String ORIGINAL = Version.ORIGINAL.key();

  private Stores() {}

  static Store open(Path dir, long diskBytes) throws IOException {
    Store store =
        Store.open(
            dir,
            new Store.Budget(diskBytes, 1 << 20, PolicyChoice.named("lru")),
            new Store.Readings() {
              @Override
              public boolean canDerive(String source, Rendition made, String target) {
                return false;
              }

              @Override
              public double cpuUse() {
                return 0;
              }
            });
    store.takeStock().join();
    return store;
  }

  static byte[] bytes(int seed, int length) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }

  static Resource commit(Store store, String url, byte[] bytes) throws IOException {
    Body body = store.adopt(Files.write(store.scratchFile(), bytes)).join();
    Head head =
        new Head(200, Fields.of("Cache-Control", "max-age=60", "Vary", "Accept"), 1000, 2000);
    VaryKey key = VaryKey.of(head.fields(), "", Fields.of("Accept", "image/webp"));
    Resource.Origin origin =
        new Resource.Origin(url, key, head, MediaKind.PICTURE, body.blob(), 12.5, false);
    try {
      return store
          .commit(origin, "original", StoredVersion.original(body.blob()), body, List.of())
          .join();
    } finally {
      body.release();
    }
  }

  static Resource add(Store store, Resource resource, String key, byte[] bytes) throws IOException {
    Body body = store.adopt(Files.write(store.scratchFile(), bytes)).join();
    Rendition rendition = new Rendition("w720-jpeg", "image/jpeg", 720, 480, 0, 1, "notes");
    try {
      StoredVersion version =
          new StoredVersion(body.blob(), true, rendition, ORIGINAL, "q=71", 80, 30);
      return store.add(resource, key, version, body).join();
    } finally {
      body.release();
    }
  }

  static Resource only(Store store, String url) {
    List<Resource> found = store.find(url).join();
    assertThat(found).hasSize(1);
    return found.get(0);
  }

  /** Reads a body and releases it. */
  static byte[] read(Body body) {
    if (body.file() != null) {
      return drain(body.reader(0, body.blob().length())).join();
    }
    ByteBuf slice = body.slice(0, body.blob().length());
    byte[] bytes = ByteBufUtil.getBytes(slice);
    slice.release();
    body.release();
    return bytes;
  }

  /** Reads to the end and closes the reader. */
  static CompletableFuture<byte[]> drain(BodyReader reader) {
    CompletableFuture<byte[]> all = new CompletableFuture<>();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    reader.read(
        new BodyReader.Sink() {
          @Override
          public void chunk(ByteBuf chunk) {
            bytes.writeBytes(ByteBufUtil.getBytes(chunk));
            chunk.release();
            reader.read(this);
          }

          @Override
          public void end() {
            reader.close();
            all.complete(bytes.toByteArray());
          }

          @Override
          public void fail(Throwable cause) {
            reader.close();
            all.completeExceptionally(cause);
          }
        });
    return all;
  }

  static List<Path> files(Path dir, String suffix) throws IOException {
    try (Stream<Path> files = Files.walk(dir)) {
      return files.filter(file -> file.toString().endsWith(suffix)).toList();
    }
  }
}
