package io.whittle.transcoder.picture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the lowest encoder quality that reaches an SSIM, in very few trials. Pure.
 *
 * <p>The logarithm of the loss (one less the SSIM) is close to a straight line in the encoder's
 * coarseness. One trial places that line, and two give its slope.
 *
 * @param floor the lowest quality, since smooth pictures reach any SSIM while showing bands
 */
record QualitySearch(double ssim, int floor, IntToDoubleFunction coarseness) {
  static final int MOST_TRIALS = 3;

  private static final int BEST = 100;
  private static final double USUAL_SLOPE = 1.0;
  private static final double LEAST_SLOPE = 0.4;
  private static final double MOST_SLOPE = 2.0;

  /** A trial that uses this share of the allowed loss is not worth improving on. */
  private static final double CLOSE_ENOUGH = 0.88;

  /** The share of the allowed loss to aim at when a trial will check the result. */
  private static final double AIM = 0.95;

  /** The same when nothing will. */
  private static final double BLIND_AIM = 0.85;

  /** A quality and its SSIM, measured or, when no trial passed, expected. */
  record Trial(int quality, double ssim) {
    double loss() {
      return Math.max(1e-5, 1 - ssim);
    }
  }

  /** Calls {@code measure} at most {@code mostTrials} times. */
  Trial run(int first, int mostTrials, IntToDoubleFunction measure) {
    List<Trial> trials = new ArrayList<>();
    int quality = Math.max(first, floor);
    while (true) {
      Trial trial = new Trial(quality, measure.applyAsDouble(quality));
      trials.add(trial);
      boolean close = passes(trial) && trial.loss() >= CLOSE_ENOUGH * (1 - ssim);
      quality = next(trials);
      if (close || trials.size() == mostTrials || isSettled(quality, trials)) {
        return lowestPass(trials).orElseGet(() -> blindGuess(trials));
      }
    }
  }

  private boolean passes(Trial trial) {
    return trial.ssim() >= ssim;
  }

  private Optional<Trial> lowestPass(List<Trial> trials) {
    return trials.stream().filter(this::passes).min(Comparator.comparingInt(Trial::quality));
  }

  private boolean isSettled(int quality, List<Trial> trials) {
    return quality > BEST
        || lowestPass(trials).filter(pass -> pass.quality() <= quality).isPresent();
  }

  private int next(List<Trial> trials) {
    return Math.max(aboveFailures(trials), qualityFor(AIM, last(trials), slope(trials)));
  }

  /** Errs toward quality by expecting little gain from each step. */
  private Trial blindGuess(List<Trial> trials) {
    double slope = Math.max(LEAST_SLOPE, 0.7 * slope(trials));
    int quality = Math.max(aboveFailures(trials), qualityFor(BLIND_AIM, last(trials), slope));
    return new Trial(Math.min(BEST, quality), ssim);
  }

  private int aboveFailures(List<Trial> trials) {
    return trials.stream()
        .filter(trial -> !passes(trial))
        .mapToInt(trial -> trial.quality() + 1)
        .reduce(floor, Math::max);
  }

  private int qualityFor(double shareOfLoss, Trial from, double slope) {
    double wantedLoss = Math.max(1e-5, shareOfLoss * (1 - ssim));
    double wanted =
        coarseness.applyAsDouble(from.quality()) + Math.log(wantedLoss / from.loss()) / slope;
    return IntStream.range(floor, BEST)
        .filter(quality -> coarseness.applyAsDouble(quality) <= wanted)
        .findFirst()
        .orElse(BEST);
  }

  private double slope(List<Trial> trials) {
    if (trials.size() < 2) {
      return USUAL_SLOPE;
    }
    Trial a = trials.get(trials.size() - 2);
    Trial b = last(trials);
    double run = coarseness.applyAsDouble(b.quality()) - coarseness.applyAsDouble(a.quality());
    double slope = run == 0 ? USUAL_SLOPE : Math.log(b.loss() / a.loss()) / run;
    return Math.max(LEAST_SLOPE, Math.min(MOST_SLOPE, slope));
  }

  private static Trial last(List<Trial> trials) {
    return trials.get(trials.size() - 1);
  }
}
