package io.whittle.proxy.testing;

import io.whittle.proxy.tls.CaDirectory;
import io.whittle.proxy.tls.CertificateAuthority;
import io.whittle.proxy.tls.Pem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.Instant;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A CA in a folder, for {@code tls.ca-dir}, for {@code tls.trust} or behind a scripted origin. */
public record TestAuthority(Path folder, CertificateAuthority authority) {
  public static TestAuthority create(Path folder) {
    return new TestAuthority(folder, new CaDirectory(folder).create(Instant.now()));
  }

  public Path pem() {
    return new CaDirectory(folder).certificateFile();
  }

  /** For a client that trusts this CA alone. */
  public SSLContext clientContext() {
    try {
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      store.setCertificateEntry("root", authority.certificate());
      TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException(e);
    }
  }

  /** For a server with a certificate for this host. */
  public SSLContext serverContext(String host) {
    return serverContext(host, Instant.now());
  }

  public SSLContext serverContext(String host, Instant issued) {
    try {
      KeyPair pair = CertificateAuthority.newKeyPair();
      Certificate[] chain = {authority.issue(host, pair.getPublic(), issued)};
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      store.setKeyEntry("host", pair.getPrivate(), new char[0], chain);
      KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
      keys.init(store, new char[0]);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), null, null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Writes a certificate and a key for this host, and returns the YAML of a listener's tls. */
  public String listenerTls(String host) {
    try {
      KeyPair pair = CertificateAuthority.newKeyPair();
      byte[] certificate = authority.issue(host, pair.getPublic(), Instant.now()).getEncoded();
      Path chain = folder.resolve(host + ".pem");
      Path key = folder.resolve(host + "-key.pem");
      Files.writeString(chain, Pem.encode("CERTIFICATE", certificate));
      Files.writeString(key, Pem.encode("PRIVATE KEY", pair.getPrivate().getEncoded()));
      return "{certificate: '" + chain + "', key: '" + key + "'}";
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException(e);
    }
  }
}
