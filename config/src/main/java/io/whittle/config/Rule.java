package io.whittle.config;

import io.whittle.config.value.Glob;
import io.whittle.config.value.HostPattern;
import io.whittle.config.value.Network;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An exception for some requests. Each list that is not empty must have a member that matches. */
public record Rule(
    @Key(doc = "Host patterns.", fallback = "[]") List<HostPattern> hosts,
    @Key(doc = "Paths, without the query, where * stands for anything.", fallback = "[]")
        List<Glob> paths,
    @Key(doc = "Client networks.", fallback = "[]") List<Network> clients,
    @Key(doc = "Users who signed in to the proxy.", fallback = "[]") List<String> users,
    @Key(doc = "Text that the User-Agent contains, in any case.", fallback = "[]")
        List<String> userAgents,
    @Key(doc = "bypass neither caches nor adapts; never-adapt still caches.", fallback = "null")
        @Nullable Action action,
    @Key(doc = "The profile to use. The first rule that names one decides.", fallback = "null")
        @Nullable String profile) {

  /** What a rule exempts a request from. */
  public enum Action {
    BYPASS,
    NEVER_ADAPT
  }

  public Rule {
    if ((action == null) == (profile == null)) {
      throw new IllegalArgumentException("a rule needs either an action or a profile");
    }
    for (Glob path : paths) {
      if (!path.toString().matches("[/*].*")) {
        throw new InvalidSetting("paths", "\"" + path + "\" must start with / or *");
      }
    }
    profile = profile == null ? null : profile.toLowerCase(Locale.ROOT);
  }
}
