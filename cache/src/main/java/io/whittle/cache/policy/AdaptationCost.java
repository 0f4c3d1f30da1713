package io.whittle.cache.policy;

import io.whittle.config.CacheSettings;

/**
 * The value of an entry under acc: F * (W * AC / ACmax + (1 - W) * T / Tmax). AC is transcoding
 * time per byte, T is the delay of fetching again, and the maxima are the largest seen so far.
 */
final class AdaptationCost {
  private final CacheSettings.Acc settings;
  private double mostAdaptation = Double.MIN_NORMAL;
  private double mostDelay = Double.MIN_NORMAL;

  AdaptationCost(CacheSettings.Acc settings) {
    this.settings = settings;
  }

  double valueOf(Entry entry) {
    double adaptation = entry.transcodeMillis / entry.size();
    boolean perByte = settings.delay() == CacheSettings.Delay.PER_BYTE;
    double delay = perByte ? entry.fetchMillis / entry.size() : entry.fetchMillis;
    mostAdaptation = Math.max(mostAdaptation, adaptation);
    mostDelay = Math.max(mostDelay, delay);
    double weight = settings.weight();
    double cost = weight * adaptation / mostAdaptation + (1 - weight) * delay / mostDelay;
    return settings.frequency() ? entry.references * cost : cost;
  }
}
