package io.whittle.proxy.tls;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.HexFormat;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/**
 * The operator's root, which signs a certificate for each intercepted host.
 *
 * <p>Host certificates have what the strictest clients ask for: the name as a subject alternative
 * name, the serverAuth purpose, SHA-256, key identifiers, a unique serial and a short life.
 */
public record CertificateAuthority(X509Certificate certificate, PrivateKey key) {
  static final Duration HOST_LIFE = Duration.ofDays(30);

  private static final Duration ROOT_LIFE = Duration.ofDays(3650);
  private static final Duration CLOCK_SKEW = Duration.ofDays(2);
  private static final int MAX_COMMON_NAME = 64;
  private static final SecureRandom RANDOM = new SecureRandom();

  /** A new root. Its name has a random part, so that a device can hold those of two operators. */
  public static CertificateAuthority generate(Instant now) {
    KeyPair pair = newKeyPair();
    X500Name name = name("Whittle CA " + HexFormat.of().toHexDigits(RANDOM.nextInt()));
    try {
      X509v3CertificateBuilder root =
          draft(name, name, pair.getPublic(), now, ROOT_LIFE)
              .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
              .addExtension(
                  Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign));
      return new CertificateAuthority(sign(root, pair.getPrivate()), pair.getPrivate());
    } catch (IOException | GeneralSecurityException | OperatorCreationException e) {
      throw new IllegalStateException("cannot make a CA certificate", e);
    }
  }

  public static KeyPair newKeyPair() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java has no P-256", e);
    }
  }

  /** A server certificate for a host name or an address. */
  public X509Certificate issue(String host, PublicKey hostKey, Instant now) {
    boolean address = NetUtil.isValidIpV4Address(host) || NetUtil.isValidIpV6Address(host);
    GeneralName hostName =
        new GeneralName(address ? GeneralName.iPAddress : GeneralName.dNSName, host);
    X500Name issuer = X500Name.getInstance(certificate.getSubjectX500Principal().getEncoded());
    X500Name subject = name(host.substring(Math.max(0, host.length() - MAX_COMMON_NAME)));
    try {
      X509v3CertificateBuilder leaf =
          draft(issuer, subject, hostKey, now, HOST_LIFE)
              .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
              .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
              .addExtension(
                  Extension.extendedKeyUsage,
                  false,
                  new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth))
              .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(hostName))
              .addExtension(Extension.authorityKeyIdentifier, false, keyIdentifier());
      return sign(leaf, key);
    } catch (IOException | GeneralSecurityException | OperatorCreationException e) {
      throw new IllegalStateException("cannot make a certificate for " + host, e);
    }
  }

  /** The SHA-256 of the certificate, as devices show it. */
  public String fingerprint() {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(encoded());
      return HexFormat.ofDelimiter(":").withUpperCase().formatHex(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The certificate in DER form. */
  public byte[] encoded() {
    try {
      return certificate.getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  public String pem() {
    return Pem.encode("CERTIFICATE", encoded());
  }

  /** The key is left out. */
  @Override
  public String toString() {
    return certificate.getSubjectX500Principal().getName();
  }

  /** A root that was made elsewhere may have derived its identifier in another way. */
  private AuthorityKeyIdentifier keyIdentifier() throws IOException, GeneralSecurityException {
    byte[] stated = certificate.getExtensionValue(Extension.subjectKeyIdentifier.getId());
    if (stated == null) {
      return new JcaX509ExtensionUtils().createAuthorityKeyIdentifier(certificate.getPublicKey());
    }
    return new AuthorityKeyIdentifier(
        SubjectKeyIdentifier.getInstance(JcaX509ExtensionUtils.parseExtensionValue(stated))
            .getKeyIdentifier());
  }

  private static X509v3CertificateBuilder draft(
      X500Name issuer, X500Name subject, PublicKey key, Instant now, Duration life)
      throws IOException, GeneralSecurityException {
    BigInteger serial = new BigInteger(126, RANDOM).setBit(126);
    Date from = Date.from(now.minus(CLOCK_SKEW));
    return new JcaX509v3CertificateBuilder(
            issuer, serial, from, Date.from(now.plus(life)), subject, key)
        .addExtension(
            Extension.subjectKeyIdentifier,
            false,
            new JcaX509ExtensionUtils().createSubjectKeyIdentifier(key));
  }

  private static X509Certificate sign(X509v3CertificateBuilder draft, PrivateKey key)
      throws GeneralSecurityException, OperatorCreationException {
    JcaContentSignerBuilder signer = new JcaContentSignerBuilder(Pem.signatureAlgorithm(key));
    return new JcaX509CertificateConverter().getCertificate(draft.build(signer.build(key)));
  }

  private static X500Name name(String commonName) {
    return new X500NameBuilder()
        .addRDN(BCStyle.O, "Whittle")
        .addRDN(BCStyle.CN, commonName)
        .build();
  }
}
