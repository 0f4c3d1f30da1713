package io.whittle.proxy.tls;

import io.whittle.config.file.SettingsException;
import io.whittle.config.file.TextFile;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;

/** Certificates and keys in PEM files. An error names the setting and the file. */
public final class Pem {
  private Pem() {}

  /** At least one certificate, in the file's order. */
  public static List<X509Certificate> certificates(String setting, Path file) {
    List<X509Certificate> certificates = new ArrayList<>();
    try {
      for (Object block : blocks(setting, file)) {
        if (block instanceof X509CertificateHolder holder) {
          certificates.add(new JcaX509CertificateConverter().getCertificate(holder));
        }
      }
    } catch (CertificateException e) {
      throw problem(setting, file, "has a malformed certificate: " + e.getMessage());
    }
    if (certificates.isEmpty()) {
      throw problem(setting, file, "holds no certificate in PEM form");
    }
    return certificates;
  }

  /** The key of this certificate, from a file in PKCS #8, PKCS #1 or SEC 1 form. */
  public static PrivateKey key(String setting, Path file, X509Certificate certificate) {
    JcaPEMKeyConverter converter =
        new JcaPEMKeyConverter().setAlgorithmMapping(X9ObjectIdentifiers.id_ecPublicKey, "EC");
    try {
      for (Object block : blocks(setting, file)) {
        Object content = block instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : block;
        if (content instanceof PrivateKeyInfo info) {
          PrivateKey key = converter.getPrivateKey(info);
          if (!belongTogether(key, certificate)) {
            throw problem(setting, file, "is not the key of its certificate");
          }
          return key;
        }
      }
    } catch (IOException | GeneralSecurityException e) {
      throw problem(setting, file, "is not an RSA or EC key for its certificate");
    }
    throw problem(setting, file, "holds no private key in PEM form without a passphrase");
  }

  public static String encode(String label, byte[] der) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }

  static String signatureAlgorithm(PrivateKey key) {
    return key.getAlgorithm().equals("RSA") ? "SHA256withRSA" : "SHA256withECDSA";
  }

  private static boolean belongTogether(PrivateKey key, X509Certificate certificate)
      throws GeneralSecurityException {
    Signature signature = Signature.getInstance(signatureAlgorithm(key));
    signature.initSign(key);
    byte[] signed = signature.sign();
    signature.initVerify(certificate.getPublicKey());
    return signature.verify(signed);
  }

  private static List<Object> blocks(String setting, Path file) {
    String text =
        TextFile.read(setting, file).lines().map(String::strip).collect(Collectors.joining("\n"));
    try (PEMParser parser = new PEMParser(new StringReader(text))) {
      List<Object> blocks = new ArrayList<>();
      for (Object block = parser.readObject(); block != null; block = parser.readObject()) {
        blocks.add(block);
      }
      return blocks;
    } catch (IOException | IllegalStateException | IllegalArgumentException e) {
      throw problem(setting, file, "is not well-formed PEM: " + e.getMessage());
    }
  }

  private static SettingsException problem(String setting, Path file, String text) {
    return new SettingsException(setting + ": " + file + " " + text);
  }
}
