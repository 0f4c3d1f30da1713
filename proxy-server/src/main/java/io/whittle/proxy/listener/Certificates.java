package io.whittle.proxy.listener;

import io.netty.handler.ssl.SslContext;
import io.whittle.config.ListenerTls;
import io.whittle.config.Settings;
import io.whittle.proxy.access.Htpasswd;
import io.whittle.proxy.tls.Contexts;
import io.whittle.proxy.tls.Pem;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the listeners show to clients, as read from the files that the settings name.
 *
 * @param listeners the context of each listener that speaks TLS, by the name of its section
 * @param interception null when nothing is intercepted, so that no CA is needed
 */
record Certificates(Map<String, SslContext> listeners, @Nullable Interception interception) {
  static final String PROXY = "proxy";

  /** Also checks the other files that the transport needs, so that a bad one is named at once. */
  static Certificates read(Settings settings, InstantSource clock) {
    if (settings.access().htpasswd() != null) {
      Htpasswd.read(settings.access().htpasswd());
    }
    settings.tls().trust().forEach(file -> Pem.certificates("tls.trust", file));
    Map<String, SslContext> contexts = new HashMap<>();
    add(contexts, PROXY, settings.proxy().tls());
    for (int i = 0; i < settings.sites().size(); i++) {
      add(contexts, site(i), settings.sites().get(i).tls());
    }
    boolean intercepts = !settings.tls().intercept().isEmpty();
    return new Certificates(contexts, intercepts ? Interception.of(settings.tls(), clock) : null);
  }

  static String site(int index) {
    return "sites[" + index + "]";
  }

  private static void add(
      Map<String, SslContext> contexts, String section, @Nullable ListenerTls files) {
    if (files != null) {
      contexts.put(section, Contexts.server(section + ".tls", files));
    }
  }
}
