package io.whittle.cache.policy;

import java.util.Locale;

/** A policy together with its settings. */
public record PolicyChoice(Name name, Acc acc) {
  /** The policies on offer. */
  public enum Name {
    LRU,
    LFUDA,
    GDSF,
    ACC,
    BENEFIT,
    AMTRAC
  }

  /**
   * The settings of {@code acc}.
   *
   * @param weight W: the share of the priority that transcoding has, the rest going to fetching
   * @param frequency whether the priority is multiplied by the hit count
   * @param aging whether the last victim's priority is added
   * @param fetchPerByte whether the fetch delay T is divided by the size
   */
  public record Acc(double weight, boolean frequency, boolean aging, boolean fetchPerByte) {
    public static final Acc DEFAULT = new Acc(0.5, true, true, true);

    public Acc {
      if (!(weight > 0 && weight < 1)) {
        throw new IllegalArgumentException("the weight must lie between 0 and 1, not " + weight);
      }
    }
  }

  /** The policy of that name, in any case, with default settings. */
  public static PolicyChoice named(String name) {
    return new PolicyChoice(Name.valueOf(name.toUpperCase(Locale.ROOT)), Acc.DEFAULT);
  }

  /** The name as operators write it. */
  public String token() {
    return name.name().toLowerCase(Locale.ROOT);
  }
}
