package io.whittle.proxy.tls;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.whittle.config.file.SettingsException;
import io.whittle.config.file.TextFile;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Set;

/** The folder {@code tls.ca-dir}: ca.pem, ca-key.pem and the number of their format. */
public record CaDirectory(Path folder) {
  private static final String SETTING = "tls.ca-dir";
  private static final String FORMAT = "1";

  public Path certificateFile() {
    return folder.resolve("ca.pem");
  }

  public Path keyFile() {
    return folder.resolve("ca-key.pem");
  }

  /** Whether any part of a CA is here. */
  public boolean exists() {
    return Files.exists(keyFile(), LinkOption.NOFOLLOW_LINKS)
        || Files.exists(certificateFile(), LinkOption.NOFOLLOW_LINKS);
  }

  /** Makes a CA. The key is owner-only from its first byte, and no file is ever replaced. */
  public CertificateAuthority create(Instant now) {
    if (exists()) {
      throw problem("already holds a CA, which is never overwritten; to start anew, move it away");
    }
    CertificateAuthority authority = CertificateAuthority.generate(now);
    try {
      Files.createDirectories(folder);
      write(keyFile(), Pem.encode("PRIVATE KEY", authority.key().getEncoded()), "rw-------");
      write(certificateFile(), authority.pem(), "rw-r--r--");
      Files.writeString(folder.resolve("format"), FORMAT + "\n");
    } catch (IOException e) {
      throw problem("cannot be written: " + e);
    }
    return authority;
  }

  public CertificateAuthority load() {
    X509Certificate certificate = certificate();
    Instant end = certificate.getNotAfter().toInstant();
    if (end.isBefore(Instant.now())) {
      throw problem("holds a CA that expired at " + end + "; move it away, and make a new one");
    }
    return new CertificateAuthority(certificate, Pem.key(SETTING, keyFile(), certificate));
  }

  /** The certificate alone. A folder without a format file holds a CA that was made elsewhere. */
  public X509Certificate certificate() {
    if (!exists()) {
      throw problem("holds no CA; make one with: whittle ca init");
    }
    Path formatFile = folder.resolve("format");
    String format = Files.exists(formatFile) ? TextFile.read(SETTING, formatFile).strip() : FORMAT;
    if (!format.equals(FORMAT)) {
      throw problem("has format " + format + ", and this Whittle reads format " + FORMAT);
    }
    X509Certificate certificate = Pem.certificates(SETTING, certificateFile()).get(0);
    if (certificate.getBasicConstraints() < 0) {
      throw problem("has a ca.pem that is not a CA's certificate");
    }
    return certificate;
  }

  private static void write(Path file, String text, String permissions) throws IOException {
    boolean posix = file.getFileSystem().supportedFileAttributeViews().contains("posix");
    FileAttribute<?>[] attributes =
        posix
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
            }
            : new FileAttribute<?>[0];
    Set<StandardOpenOption> options =
        Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
    try (SeekableByteChannel out = Files.newByteChannel(file, options, attributes)) {
      out.write(US_ASCII.encode(text));
    }
  }

  private SettingsException problem(String text) {
    return new SettingsException(SETTING + ": " + folder + " " + text);
  }
}
