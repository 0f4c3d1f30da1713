package io.whittle.proxy.pages;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.whittle.cache.http.Url;
import io.whittle.config.value.HostPort;
import io.whittle.proxy.message.Response;
import io.whittle.proxy.message.Verdict;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** The proxy auto-configuration (PAC) file. */
public final class AutoConfig {
  public static final String PATH = "/proxy.pac";
  public static final String CONTENT_TYPE = "application/x-ns-proxy-autoconfig";

  private static final String THROUGH_THE_PROXY = "http://" + LocalSite.HOST + PATH;

  private AutoConfig() {}

  /** Whether a request target on the proxy's own port asks for the file. */
  public static boolean isAskedBy(String target) {
    return target.equals(PATH) || target.equals(THROUGH_THE_PROXY);
  }

  /**
   * The answer on the proxy's own port. A direct request's Host is the address by which this device
   * reaches the proxy, also through a balancer or a container's published port.
   */
  public static Response response(@Nullable String host, InetSocketAddress local, boolean secure) {
    HostPort proxy =
        Url.at(secure, host == null ? "" : host, PATH)
            .filter(url -> !url.host().equals(LocalSite.HOST))
            .map(url -> new HostPort(url.host(), url.port()))
            .orElseGet(() -> HostPort.of(local));
    byte[] script = script(proxy, secure).getBytes(US_ASCII);
    return Response.local(200, CONTENT_TYPE, script, Verdict.local(null));
  }

  /** For another port of this machine, whose Host names a listener that is on all interfaces. */
  public static String script(String host, InetSocketAddress listener, boolean secure) {
    HostPort proxy =
        Url.at(false, host, PATH)
            .filter(url -> listener.getAddress().isAnyLocalAddress())
            .map(url -> new HostPort(url.host(), listener.getPort()))
            .orElseGet(() -> HostPort.of(listener));
    return script(proxy, secure);
  }

  /** A host that has been through {@link Url} holds nothing that could break out of a string. */
  private static String script(HostPort address, boolean secure) {
    String proxy = (secure ? "HTTPS " : "PROXY ") + address;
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
