package io.whittle.cache.policy;

/**
 * The value of an entry under acc: F * (W * AC / ACmax + (1 - W) * T / Tmax). AC is transcoding
 * time per byte, T is the delay of fetching again, and the maxima are the largest seen so far.
 */
final class AdaptationCost {
  private final PolicyChoice.Acc settings;
  private double mostAdaptation = Double.MIN_NORMAL;
  private double mostDelay = Double.MIN_NORMAL;

  AdaptationCost(PolicyChoice.Acc settings) {
    this.settings = settings;
  }

  double valueOf(Entry entry) {
    double adaptation = entry.transcodeMillis / entry.size();
    double delay = settings.fetchPerByte() ? entry.fetchMillis / entry.size() : entry.fetchMillis;
    mostAdaptation = Math.max(mostAdaptation, adaptation);
    mostDelay = Math.max(mostDelay, delay);
    double weight = settings.weight();
    double cost = weight * adaptation / mostAdaptation + (1 - weight) * delay / mostDelay;
    return settings.frequency() ? entry.references * cost : cost;
  }
}
