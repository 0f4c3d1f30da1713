package io.whittle.proxy.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.whittle.proxy.tls.CaDirectory;
import io.whittle.proxy.tls.CertificateAuthority;
import io.whittle.proxy.tls.Pem;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.cert.CertificateEncodingException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "ca", description = "Manages the certificate authority for HTTPS interception.")
final class CaCommand {
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  private CommandSpec spec;

  @Command(name = "init", description = "Makes the CA in tls.ca-dir. It never overwrites one.")
  void init(@Mixin ConfigOption config) {
    CaDirectory directory = new CaDirectory(config.load().tls().caDir());
    CertificateAuthority authority = directory.create(Instant.now());
    PrintWriter out = spec.commandLine().getOut();
    out.println("Certificate, for each device to install: " + directory.certificateFile());
    out.println("Its SHA-256 fingerprint: " + authority.fingerprint());
    out.println("Key, to keep secret: " + directory.keyFile());
    out.flush();
  }

  @Command(name = "export", description = "Prints the CA's certificate, and never its key.")
  void export(
      @Mixin ConfigOption config,
      @Option(
              names = {"-o", "--output"},
              paramLabel = "FILE",
              description = "A new file to write: DER if it ends in .der or .cer, or else PEM.")
          @Nullable Path output)
      throws IOException, CertificateEncodingException {
    byte[] der = new CaDirectory(config.load().tls().caDir()).certificate().getEncoded();
    String pem = Pem.encode("CERTIFICATE", der);
    if (output == null) {
      PrintWriter out = spec.commandLine().getOut();
      out.print(pem);
      out.flush();
    } else if (Files.exists(output)) {
      throw CommandFailure.badInput(output + " exists, and is left as it is");
    } else {
      boolean binary = output.toString().matches("(?i).*\\.(der|cer)");
      Files.write(output, binary ? der : pem.getBytes(US_ASCII), StandardOpenOption.CREATE_NEW);
    }
  }
}
