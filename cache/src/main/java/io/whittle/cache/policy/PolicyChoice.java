package io.whittle.cache.policy;

import io.whittle.config.CacheSettings;
import io.whittle.config.CacheSettings.PolicyName;
import java.util.Locale;

/** A policy together with its settings. */
public record PolicyChoice(PolicyName name, CacheSettings.Acc acc) {
  static final CacheSettings.Acc DEFAULT_ACC =
      new CacheSettings.Acc(0.5, true, true, CacheSettings.Delay.PER_BYTE);

  public static PolicyChoice of(CacheSettings settings) {
    return new PolicyChoice(settings.policy(), settings.acc());
  }

  /** The policy of that name, in any case, with default settings. */
  public static PolicyChoice named(String name) {
    return new PolicyChoice(PolicyName.valueOf(name.toUpperCase(Locale.ROOT)), DEFAULT_ACC);
  }

  /** The name as operators write it. */
  public String token() {
    return name.name().toLowerCase(Locale.ROOT);
  }
}
