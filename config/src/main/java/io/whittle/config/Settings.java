package io.whittle.config;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything in the config file. Immutable: a reload makes a new one. */
public record Settings(
    @Key(doc = "The forward proxy's listener.") ProxySettings proxy,
    @Key(doc = "The dashboard, the admin API, metrics and health checks.") AdminSettings admin,
    @Key(doc = "Who may use the proxy, and what it may reach.", live = true) AccessSettings access,
    @Key(doc = "The store of resources and their versions.") CacheSettings cache,
    @Key(doc = "How pictures are adapted.", live = true) ImageSettings images,
    @Key(doc = "Compression of text that the origin sent uncompressed.", live = true)
        TextSettings text,
    @Key(
            doc = "What each class of device gets. Change the built-in profiles, or add more.",
            fallback = Profile.BUILT_IN,
            live = true)
        Map<String, Profile> profiles,
    @Key(
            doc = "Exceptions. A rule applies when all the conditions that it names hold.",
            fallback = "[]",
            example =
                """
                [{hosts: [.bank.example], action: bypass},
                 {paths: ["/maps/*"], action: never-adapt},
                 {clients: [10.8.0.0/16], profile: saver}]""",
            live = true)
        List<Rule> rules,
    @Key(doc = "HTTPS interception, and trust in origins.") TlsSettings tls,
    @Key(doc = "Name resolution.") DnsSettings dns,
    @Key(doc = "Connections to origins and to the parent.") OriginSettings origin,
    @Key(
            doc = "Reverse mode: each site has its own listener and origin.",
            fallback = "[]",
            example = "[{listen: \"127.0.0.1:8080\", origin: \"http://127.0.0.1:8000\"}]")
        List<Site> sites,
    @Key(
            doc = "Another proxy, which gets all misses and tunnels.",
            fallback = "null",
            example = "http://parent.example:3128")
        @Nullable URI parent,
    @Key(doc = "The processes that run FFmpeg.") WorkerSettings workers,
    @Key(doc = "Bounds on requests and on what is adapted.") LimitSettings limits,
    @Key(doc = "Planning and pre-seeding of versions.") PlacementSettings placement,
    @Key(doc = "Several nodes that share plans and purges.") FleetSettings fleet,
    @Key(doc = "The access log and the server's own log.") LogSettings log) {

  public Settings {
    for (int i = 0; i < rules.size(); i++) {
      String name = rules.get(i).profile();
      if (name != null && !profiles.containsKey(name)) {
        throw new InvalidSetting(
            "rules[" + i + "].profile",
            "no profile is named \"" + name + "\"; there are " + profiles.keySet());
      }
    }
    if (parent != null && !"http".equals(parent.getScheme())) {
      throw new InvalidSetting("parent", "must start with http://");
    }
    if (!proxy.listen().loopback() && access.admitsEveryone() && !access.openProxy()) {
      throw new InvalidSetting(
          "access.clients",
          "anyone who can reach "
              + proxy.listen()
              + " could use the proxy; list your own networks, set access.htpasswd, or confirm"
              + " with access.open-proxy: true");
    }
  }

  /** A profile that is known to exist, such as a built-in one. */
  public Profile profile(String name) {
    return requireNonNull(profiles.get(name), name);
  }
}
