package io.whittle.placement.demand;

import io.whittle.config.Version;
import java.util.Arrays;

/**
 * Requests by version over a sliding window, in two numbers for each version: the count of the
 * current period, and the count of the one before, of which the part still inside the window is
 * taken. Time is given in windows since any fixed moment.
 */
final class WindowCounts {
  private final int mostVersions;
  private Version[] versions = {};

  /** Versions are slow to compare, and a forecast compares many. */
  private int[] hashes = {};

  private double[] current = {};
  private double[] previous = {};
  private long period;

  WindowCounts(int mostVersions) {
    this.mostVersions = mostVersions;
  }

  void add(Version version, double weight, double now) {
    advance(now);
    int slot = slotOf(version, version.hashCode());
    if (slot < 0) {
      slot = vacate(now);
      versions[slot] = version;
      hashes[slot] = version.hashCode();
    }
    current[slot] += weight;
  }

  int size() {
    return versions.length;
  }

  Version version(int slot) {
    return versions[slot];
  }

  /** Where the version in a slot of other counts is counted here, or -1. */
  int slotLike(WindowCounts other, int slot) {
    return slotOf(other.versions[slot], other.hashes[slot]);
  }

  private int slotOf(Version version, int hash) {
    for (int slot = 0; slot < versions.length; slot++) {
      if (hashes[slot] == hash && version.equals(versions[slot])) {
        return slot;
      }
    }
    return -1;
  }

  double count(int slot, double now) {
    advance(now);
    return current[slot] + previous[slot] * Math.min(1, period + 1 - now);
  }

  double total(double now) {
    double total = 0;
    for (int slot = 0; slot < versions.length; slot++) {
      total += count(slot, now);
    }
    return total;
  }

  private void advance(double now) {
    // A clock that steps back leaves the counts in their period.
    for (long passed = Math.min(2, (long) now - period); passed > 0; passed--) {
      System.arraycopy(current, 0, previous, 0, current.length);
      Arrays.fill(current, 0);
    }
    period = Math.max(period, (long) now);
  }

  /** A new slot, or else that of the least requested version. */
  private int vacate(double now) {
    if (versions.length < mostVersions) {
      versions = Arrays.copyOf(versions, versions.length + 1);
      hashes = Arrays.copyOf(hashes, versions.length);
      current = Arrays.copyOf(current, versions.length);
      previous = Arrays.copyOf(previous, versions.length);
      return versions.length - 1;
    }
    int least = 0;
    for (int slot = 1; slot < versions.length; slot++) {
      least = count(slot, now) < count(least, now) ? slot : least;
    }
    current[least] = 0;
    previous[least] = 0;
    return least;
  }
}
