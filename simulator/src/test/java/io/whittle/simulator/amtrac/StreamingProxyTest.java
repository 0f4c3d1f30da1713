package io.whittle.simulator.amtrac;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.simulator.amtrac.Audience.Playback;
import io.whittle.simulator.amtrac.Audience.Quality;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamingProxyTest {
  /** 100 seconds at 128 kbit/s. */
  private static final long ONE_VIDEO = 1_600_000;

  /** A transcode takes 60 of the 100 units, and 30 with metadata. */
  @ParameterizedTest
  @CsvSource({"NO_CACHE, 1, 0", "METADATA_ONLY, 2, 0", "FULL_ONLY, 4, 3", "AMTRAC, 4, 2"})
  void fourOverlappingPlaybacksOfOneVideo(Scheme scheme, int completed, int withoutTranscoding) {
    StreamingProxy proxy = new StreamingProxy(scheme, ONE_VIDEO, 60, 0.5);
    IntStream.range(0, 4).forEach(second -> proxy.accept(playback(second, 1)));
    assertThat(proxy.completed()).isEqualTo(completed);
    assertThat(proxy.withoutTranscoding()).isEqualTo(withoutTranscoding);
  }

  @Test
  void aVideoIsEvictedOnlyWhenNobodyWatchesIt() {
    StreamingProxy proxy = new StreamingProxy(Scheme.FULL_ONLY, ONE_VIDEO, 1, 0.5);
    List.of(playback(0, 1), playback(1, 2), playback(2, 1)).forEach(proxy);
    assertThat(proxy.withoutTranscoding()).isEqualTo(1);
    List.of(playback(200, 3), playback(201, 1), playback(202, 3)).forEach(proxy);
    assertThat(proxy.withoutTranscoding()).isEqualTo(2);
    assertThat(proxy.completed()).isEqualTo(6);
  }

  private static Playback playback(double start, int video) {
    return new Playback(start, 100, video, Quality.LOW);
  }
}
