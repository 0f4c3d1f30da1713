package io.whittle.simulator.chance;

/** Well-spread 64-bit numbers, for naming things and for chance that needs no table. */
public final class Hashes {
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
  private static final long FNV_PRIME = 0x100000001B3L;

  private Hashes() {}

  public static long of(String text) {
    long hash = GOLDEN_RATIO;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * FNV_PRIME;
    }
    return of(hash, text.length());
  }

  public static long of(long first, long second) {
    return mix(mix(first + GOLDEN_RATIO) + second);
  }

  /** A log-normal number with a median of 1 that depends on the hash alone (Box and Muller). */
  public static double logNormal(long hash, double sigma) {
    double radius = Math.sqrt(-2 * Math.log((double) ((hash >>> 32) + 1) / 0x1p32));
    double angle = 2 * Math.PI * (double) (hash & 0xFFFFFFFFL) / 0x1p32;
    return Math.exp(sigma * radius * Math.cos(angle));
  }

  /** The finaliser of SplitMix64. */
  private static long mix(long value) {
    long bits = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return bits ^ (bits >>> 31);
  }
}
