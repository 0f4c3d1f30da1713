package io.whittle.proxy.listener;

import io.whittle.config.TlsSettings;
import io.whittle.config.value.HostPattern;
import io.whittle.proxy.message.Request;
import io.whittle.proxy.tls.CaDirectory;
import io.whittle.proxy.tls.CertificateAuthority;
import io.whittle.proxy.tls.HostCertificates;
import io.whittle.proxy.tls.PinnedHosts;
import java.time.InstantSource;

/** Which tunnels are opened, and the certificates to open them with. */
record Interception(TlsSettings settings, HostCertificates certificates, PinnedHosts pinned) {
  static Interception of(TlsSettings settings, InstantSource clock) {
    CertificateAuthority authority = new CaDirectory(settings.caDir()).load();
    return new Interception(
        settings, new HostCertificates(authority, clock), new PinnedHosts(clock));
  }

  boolean covers(Request connect) {
    String host = connect.url().host();
    return HostPattern.anyMatches(settings.intercept(), host)
        && !HostPattern.anyMatches(settings.bypass(), host)
        && !pinned.isPinned(connect.client(), host);
  }
}
