package io.whittle.simulator.amtrac;

import io.whittle.simulator.chance.Hashes;
import io.whittle.simulator.chance.Zipf;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The playbacks of an experiment: videos of 5 to 40 minutes, asked for at random moments. */
public record Audience(int videos, int requests, double hours, double skew, long seed) {
  private static final int ORIGINAL_KBPS = 512;
  private static final int MOST_VIDEOS = 1_000_000;

  /** The paper's versions, equally popular. Alpha is the metadata's share of the full size. */
  enum Quality {
    HIGH(384, 1 / 6.0),
    MEDIUM(256, 0.25),
    LOW(128, 0.5);

    final int kbps;
    final double alpha;

    Quality(int kbps, double alpha) {
      this.kbps = kbps;
      this.alpha = alpha;
    }
  }

  /** Times are in seconds. */
  record Playback(double start, double duration, int video, Quality quality) {
    long bytes() {
      return bytesOf(duration, quality.kbps);
    }
  }

  public Audience {
    if (videos < 1 || videos > MOST_VIDEOS || requests < 1) {
      throw new IllegalArgumentException(
          "there must be 1 to " + MOST_VIDEOS + " videos, and at least one request");
    }
    if (!(hours > 0 && Double.isFinite(hours) && skew >= 0 && skew <= 10)) {
      throw new IllegalArgumentException("the hours must be above 0, and the skew from 0 to 10");
    }
  }

  /** The size of all the originals, of which cache sizes are a share. */
  long libraryBytes() {
    return IntStream.range(0, videos)
        .mapToLong(video -> bytesOf(seconds(video), ORIGINAL_KBPS))
        .sum();
  }

  /** A Poisson stream, the same each time. */
  void play(Consumer<Playback> listener) {
    SplittableRandom random = new SplittableRandom(seed);
    Zipf ranks = new Zipf(videos, skew);
    Quality[] qualities = Quality.values();
    double now = 0;
    for (int i = 0; i < requests; i++) {
      now -= Math.log(1 - random.nextDouble()) * hours * 3600 / requests;
      int video = ranks.next(random);
      Quality quality = qualities[random.nextInt(qualities.length)];
      listener.accept(new Playback(now, seconds(video), video, quality));
    }
  }

  private double seconds(int video) {
    return new SplittableRandom(Hashes.of(seed, video)).nextDouble(5 * 60, 40 * 60);
  }

  private static long bytesOf(double seconds, int kbps) {
    return Math.round(seconds * kbps * 1000 / 8);
  }
}
