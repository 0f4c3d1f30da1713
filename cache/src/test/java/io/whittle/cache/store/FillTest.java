package io.whittle.cache.store;

import static io.whittle.cache.store.Stores.bytes;
import static io.whittle.cache.store.Stores.drain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.whittle.cache.http.Digest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FillTest {
  private static final byte[] BODY = bytes(7, 3_000_000);

  @TempDir Path dir;
  private Store store;

  /** Gives BODY in chunks of uneven length, and then its end or a failure. */
  private static final class Source implements BodyReader {
    private final Random lengths = new Random(3);
    private final List<ByteBuf> given = new CopyOnWriteArrayList<>();
    private final int cutAt;
    private volatile int position;
    private volatile boolean closed;

    Source(int cutAt) {
      this.cutAt = cutAt;
    }

    @Override
    public void read(Sink sink) {
      int offset = position;
      if (offset == BODY.length) {
        sink.end();
      } else if (offset >= cutAt) {
        sink.fail(new IOException("cut"));
      } else {
        int length = Math.min(1 + lengths.nextInt(40_000), BODY.length - offset);
        position = offset + length;
        ByteBuf chunk = Unpooled.copiedBuffer(BODY, offset, length);
        given.add(chunk);
        sink.chunk(chunk);
      }
    }

    @Override
    public void close() {
      closed = true;
    }

    void awaitAllReleased() {
      await()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(5))
          .until(() -> closed && given.stream().allMatch(chunk -> chunk.refCnt() == 0));
    }
  }

  @BeforeEach
  void open() throws IOException {
    store = Stores.open(dir, 1 << 24);
  }

  @AfterEach
  void leavesNoFile() throws IOException {
    store.close();
    assertThat(CacheDirectory.list(dir.resolve("scratch"))).isEmpty();
  }

  @Test
  void aStalledReaderHoldsUpNobodyAndStillGetsEveryByte() {
    Source source = new Source(BODY.length);
    Fill fill = store.fill(source, BODY.length, 0);
    Fill.Reader stalled = fill.reader();
    CompletableFuture<byte[]> quick = drain(fill.reader());
    fill.spool(BODY.length);
    fill.start();

    assertThat(quick.join()).isEqualTo(BODY);
    assertThat(fill.whole().join().blob()).isEqualTo(new Blob(BODY.length, Digest.of(BODY)));
    assertThat(drain(fill.reader().part(2_000_000, 5)).join())
        .isEqualTo(Arrays.copyOfRange(BODY, 2_000_000, 2_000_005));
    assertThat(drain(stalled).join()).isEqualTo(BODY);
    source.awaitAllReleased();
  }

  @Test
  void withoutASpoolTheSourceWaitsForTheReader() {
    Source source = new Source(BODY.length);
    Fill fill = store.fill(source, -1, 0);
    Fill.Reader reader = fill.reader();
    fill.start();

    assertThat(source.position).isBetween(1, 600_000);
    assertThat(drain(reader).join()).isEqualTo(BODY);
    source.awaitAllReleased();
  }

  @Test
  void withoutASpoolAReaderThatHoldsUpAnotherIsCutOff() {
    Source source = new Source(BODY.length);
    Queue<Runnable> graces = new ConcurrentLinkedQueue<>();
    Fill fill = store.fill(source, -1, 0, graces::add);
    Fill.Reader stalled = fill.reader();
    CompletableFuture<byte[]> quick = drain(fill.reader());
    fill.start();
    assertThat(quick).isNotDone();

    graces.remove().run();

    assertThat(quick.join()).isEqualTo(BODY);
    assertThatThrownBy(drain(stalled)::join).hasMessageContaining("held up others");
    source.awaitAllReleased();
  }

  @Test
  void aBodyThatOutgrowsItsLimitStillReachesItsReaders() {
    Source source = new Source(BODY.length);
    Fill fill = store.fill(source, -1, 0);
    Fill.Reader reader = fill.reader();
    fill.spool(1_000_000);
    fill.start();

    assertThatThrownBy(fill.whole()::join).hasMessageContaining("too-large");
    assertThat(drain(reader).join()).isEqualTo(BODY);
    source.awaitAllReleased();
  }

  @Test
  void aFailingDiskCostsTheSpoolAndNoByte() throws IOException {
    Files.delete(dir.resolve("scratch"));
    Source source = new Source(BODY.length);
    Fill fill = store.fill(source, BODY.length, 0);
    Fill.Reader reader = fill.reader();
    fill.spool(BODY.length);
    fill.start();

    assertThatThrownBy(fill.whole()::join).hasMessageContaining("disk-failed");
    assertThat(drain(reader).join()).isEqualTo(BODY);
    source.awaitAllReleased();
  }

  @Test
  void aCutBodyFailsItsReadersAndIsNeverWhole() {
    Source source = new Source(1_000_000);
    Fill fill = store.fill(source, -1, 0);
    CompletableFuture<byte[]> read = drain(fill.reader());
    fill.spool(BODY.length);
    fill.start();

    assertThatThrownBy(read::join).hasMessageContaining("cut");
    assertThatThrownBy(fill.whole()::join).hasMessageContaining("origin-failed");
    assertThat(fill.reader()).isNull();
    source.awaitAllReleased();
  }

  @ParameterizedTest
  @CsvSource({"3000000, true", "1000, false"})
  void anAbandonedBodyIsFinishedOnlyIfLittleRemains(long finishAlone, boolean finished) {
    Source source = new Source(BODY.length);
    Fill fill = store.fill(source, BODY.length, finishAlone);
    fill.spool(BODY.length);
    fill.start();

    source.awaitAllReleased();
    assertThat(fill.whole().handle((body, failure) -> failure == null).join()).isEqualTo(finished);
    assertThat(source.position == BODY.length).isEqualTo(finished);
  }
}
