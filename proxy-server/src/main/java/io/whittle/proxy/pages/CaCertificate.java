package io.whittle.proxy.pages;

import io.whittle.config.TlsSettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.cert.CertificateFactory;
import java.util.HexFormat;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The certificate that devices install.
 *
 * @param der encoded afresh, so that nothing else in its file, such as a key, is ever handed out
 * @param fingerprint SHA-256, spaced as phones show it
 */
record CaCertificate(byte[] der, String fingerprint) {
  private static final Logger LOG = LoggerFactory.getLogger(CaCertificate.class);

  static Optional<CaCertificate> read(TlsSettings tls) {
    if (tls.intercept().isEmpty()) {
      return Optional.empty();
    }
    Path file = tls.caDir().resolve("ca.pem");
    try (InputStream input = Files.newInputStream(file)) {
      byte[] der = CertificateFactory.getInstance("X.509").generateCertificate(input).getEncoded();
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(der);
      return Optional.of(
          new CaCertificate(der, HexFormat.ofDelimiter(" ").withUpperCase().formatHex(digest)));
    } catch (IOException | GeneralSecurityException failure) {
      LOG.warn("The set-up page cannot offer {}: {}", file, failure.toString());
      return Optional.empty();
    }
  }
}
