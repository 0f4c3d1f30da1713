package io.whittle.proxy.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;

/** Lines of an htpasswd file, and the credentials that match them. */
public final class Passwords {
  private Passwords() {}

  public static String line(String user, String password) {
    return user + ":" + OpenBSDBCrypt.generate(password.getBytes(UTF_8), new byte[16], 4) + "\n";
  }

  public static String basic(String user, String password) {
    return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
  }
}
