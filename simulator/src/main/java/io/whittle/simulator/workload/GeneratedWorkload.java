package io.whittle.simulator.workload;

import io.whittle.config.PictureVersion;
import io.whittle.simulator.chance.Hashes;
import io.whittle.simulator.chance.Zipf;
import io.whittle.simulator.report.Figures;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Requests for pictures in five versions: the original and one for each built-in profile. A
 * picture's size and costs follow from its number and the seed.
 *
 * @param skew the exponent of the Zipf law of popularity
 * @param mix the weights of original, tablet, phone, saver and minimal
 * @param shift how often, on average, each picture trades its popularity with another during the
 *     run
 */
public record GeneratedWorkload(
    long requests, int objects, double skew, List<Double> mix, double shift, Link link, long seed)
    implements Workload {
  private static final int MOST_OBJECTS = 20_000_000;
  private static final int MOST_SHIFT = 1000;
  private static final int REQUESTS_PER_UPDATE = 1 << 14;
  private static final double MEDIAN_BYTES = 200_000;
  private static final double SIZE_SIGMA = 1;
  private static final double FETCH_SIGMA = 0.7;
  private static final double TRANSCODE_SIGMA = 0.3;

  /** An adapted version: its share of the original's size, and its median time to make. */
  private record Rung(String key, double share, double millis) {
    Rung(int width, int ssim, double share, double millis) {
      this(
          new PictureVersion(width, ssim, 0, Set.of(PictureVersion.Format.JPEG), true).key(),
          share,
          millis);
    }
  }

  private static final List<Rung> RUNGS =
      List.of(
          new Rung(1600, 970, 0.30, 200),
          new Rung(1080, 960, 0.14, 120),
          new Rung(720, 940, 0.06, 75),
          new Rung(480, 920, 0.03, 50));

  public GeneratedWorkload {
    mix = List.copyOf(mix);
    require(requests > 0, "the number of requests must be at least 1");
    require(objects > 0 && objects <= MOST_OBJECTS, "objects must number 1 to " + MOST_OBJECTS);
    require(skew >= 0 && skew <= 10, "the skew must be from 0 to 10");
    require(shift >= 0 && shift <= MOST_SHIFT, "the shift must be from 0 to " + MOST_SHIFT);
    require(
        mix.size() == RUNGS.size() + 1
            && mix.stream().allMatch(weight -> weight >= 0 && Double.isFinite(weight))
            && mix.stream().anyMatch(weight -> weight > 0),
        "the mix needs five weights, none negative and not all 0,"
            + " for original, tablet, phone, saver and minimal");
  }

  @Override
  public void play(Consumer<Access> listener, DoubleConsumer progress) {
    SplittableRandom random = new SplittableRandom(seed);
    Zipf ranks = new Zipf(objects, skew);
    double[] mixSums = mix.stream().mapToDouble(Double::doubleValue).toArray();
    Arrays.parallelPrefix(mixSums, Double::sum);
    int[] objectAtRank = shift > 0 ? IntStream.range(0, objects).toArray() : new int[0];
    double tradesDue = 0;
    for (long played = 0; played < requests; played++) {
      for (tradesDue += shift * objects / 2 / (double) requests; tradesDue >= 1; tradesDue--) {
        trade(objectAtRank, random.nextInt(objects), random.nextInt(objects));
      }
      int rank = ranks.next(random);
      listener.accept(access(shift > 0 ? objectAtRank[rank] : rank, device(mixSums, random)));
      if (played % REQUESTS_PER_UPDATE == 0) {
        progress.accept((double) played / (double) requests);
      }
    }
  }

  @Override
  public String description() {
    return "Generated: %s requests for %s pictures in five versions, skew %s, shift %s, seed %s."
        .formatted(
            Figures.count(requests),
            Figures.count(objects),
            Figures.brief(skew),
            Figures.brief(shift),
            Long.toString(seed));
  }

  private Access access(int object, int device) {
    long resource = Hashes.of(seed, object);
    long bytes = Math.round(MEDIAN_BYTES * Hashes.logNormal(resource, SIZE_SIGMA));
    double fetch = link.fetchMillis(bytes) * Hashes.logNormal(Hashes.of(resource, 1), FETCH_SIGMA);
    if (device == 0) {
      return Access.toOriginal(resource, bytes, fetch);
    }
    Rung rung = RUNGS.get(device - 1);
    double transcode = rung.millis() * Hashes.logNormal(Hashes.of(resource, 2), TRANSCODE_SIGMA);
    long adaptedBytes = Math.round((double) bytes * rung.share());
    return new Access(resource, rung.key(), adaptedBytes, bytes, fetch, transcode);
  }

  private static int device(double[] mixSums, SplittableRandom random) {
    double draw = random.nextDouble(mixSums[mixSums.length - 1]);
    int device = 0;
    while (draw >= mixSums[device]) {
      device++;
    }
    return device;
  }

  private static void trade(int[] objectAtRank, int first, int second) {
    int object = objectAtRank[first];
    objectAtRank[first] = objectAtRank[second];
    objectAtRank[second] = object;
  }

  private static void require(boolean holds, String complaint) {
    if (!holds) {
      throw new IllegalArgumentException(complaint);
    }
  }
}
