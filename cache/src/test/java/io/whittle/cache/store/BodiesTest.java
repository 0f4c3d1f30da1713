package io.whittle.cache.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.http.Digest;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BodiesTest {
  private final AtomicLong nanos = new AtomicLong();
  private final byte[] bytes = Stores.bytes(1, 100_000);
  private final Blob blob = new Blob(bytes.length, Digest.of(bytes));

  @Test
  void anIdleFileIsClosedOnceItsLastReaderHasFinished(@TempDir Path dir) throws IOException {
    try (CacheDirectory directory = CacheDirectory.open(dir);
        Bodies bodies = new Bodies(directory, Runnable::run, 0, nanos::get)) {
      directory.replace(directory.body(1, blob), bytes);
      Body reading = bodies.open(1, blob, Bodies.Place.EITHER);

      for (int i = 0; i < 2; i++) {
        nanos.addAndGet(Duration.ofSeconds(59).toNanos());
        assertThat(bodies.ifOpen(1, blob, Bodies.Place.EITHER)).isSameAs(reading);
        reading.release();
      }
      nanos.addAndGet(Duration.ofSeconds(61).toNanos());

      assertThat(bodies.ifOpen(1, blob, Bodies.Place.EITHER)).isNull();
      assertThat(reading.file().isOpen()).isTrue();
      assertThat(Stores.read(reading)).isEqualTo(bytes);
      assertThat(reading.file().isOpen()).isFalse();
    }
  }
}
