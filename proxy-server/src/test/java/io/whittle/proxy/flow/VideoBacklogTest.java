package io.whittle.proxy.flow;

import static org.assertj.core.api.Assertions.assertThat;

import io.whittle.cache.http.Fields;
import io.whittle.cache.http.Head;
import io.whittle.cache.http.Url;
import io.whittle.cache.http.VaryKey;
import io.whittle.cache.store.Resource;
import io.whittle.config.MediaKind;
import io.whittle.config.Reason;
import io.whittle.config.VideoVersion;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VideoBacklogTest {
  private static final Head HEAD = new Head(200, Fields.of("Cache-Control", "max-age=600"), 0, 0);
  private static final Url URL = Url.parse("http://a.example/film.mp4?v=2").orElseThrow();

  private final List<CompletableFuture<Boolean>> jobs = new ArrayList<>();
  private final VideoBacklog backlog =
      new VideoBacklog(
          InstantSource.fixed(Instant.EPOCH),
          order -> {
            jobs.add(new CompletableFuture<>());
            return jobs.get(jobs.size() - 1);
          });

  private static Order order(int shortSide) {
    Resource.Origin origin =
        new Resource.Origin(URL.text(), VaryKey.NONE, HEAD, MediaKind.VIDEO, null, 0, false);
    return new Order(
        Resource.unstored(origin), new VideoVersion(shortSide, 48, false), "original", null);
  }

  @Test
  void holdsEachJobOnceAndTurnsAwayNewcomersFirst() {
    assertThat(backlog.welcomes(URL, HEAD)).isTrue();
    IntStream.range(0, 64)
        .forEach(i -> assertThat(backlog.add(order(i / 2))).isEqualTo(Reason.PREPARING));

    assertThat(jobs).hasSize(32);
    assertThat(backlog.add(order(99))).isEqualTo(Reason.OVERLOADED);
    jobs.get(0).complete(true);
    assertThat(backlog.welcomes(URL, HEAD)).isFalse();
    assertThat(backlog.add(order(99))).isEqualTo(Reason.PREPARING);
  }

  @Test
  void skipsWhatWillBeStaleWithNoWayToConfirmIt() {
    Fields brief = Fields.of("Cache-Control", "max-age=5");
    assertThat(backlog.welcomes(URL, new Head(200, brief, 0, 0))).isFalse();
    assertThat(backlog.welcomes(URL, new Head(200, brief.plus("ETag", "\"1\""), 0, 0))).isTrue();
  }
}
