package io.whittle.proxy.pages;

import io.whittle.cache.http.Url;
import io.whittle.config.value.HostPort;
import java.net.InetSocketAddress;

/** The proxy auto-configuration (PAC) file. */
public final class AutoConfig {
  public static final String CONTENT_TYPE = "application/x-ns-proxy-autoconfig";

  private AutoConfig() {}

  /**
   * Names the proxy by the host that the device asked for, since a listener on all interfaces does
   * not know its own name. Only a well-formed host is taken, so none can break out of the script.
   */
  public static String script(String askedHost, InetSocketAddress listener, boolean secure) {
    String host = Url.at(false, askedHost, "/").map(Url::host).orElse(HostPort.of(listener).host());
    String proxy = (secure ? "HTTPS " : "PROXY ") + new HostPort(host, listener.getPort());
    return """
        function FindProxyForURL(url, host) {
          if (host === "%s") return "%s";
          if (isPlainHostName(host) || dnsDomainIs(host, ".local")) return "DIRECT";
          if (/^(10|127|192\\.168|169\\.254|172\\.(1[6-9]|2\\d|3[01]))(\\.\\d+)+$/.test(host)) return "DIRECT";
          return "%s; DIRECT";
        }
        """
        .formatted(LocalSite.HOST, proxy, proxy);
  }
}
