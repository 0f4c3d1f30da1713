package io.whittle.proxy.access;

import io.whittle.config.file.SettingsException;
import io.whittle.config.file.TextFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;

/** The users of an htpasswd file, with their bcrypt hashes. */
public record Htpasswd(Map<String, String> hashes) {
  private static final Pattern BCRYPT =
      Pattern.compile("\\$2[aby]\\$(0[4-9]|[12]\\d|3[01])\\$[./A-Za-z0-9]{53}");

  /** Throws an exception that names the file and the line at fault. */
  public static Htpasswd read(Path file) {
    Map<String, String> hashes = new HashMap<>();
    List<String> lines = TextFile.read("access.htpasswd", file).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      String where = "access.htpasswd: " + file + ", line " + (i + 1) + ": ";
      String[] parts = line.split("\\s*:\\s*", 3);
      if (parts.length < 2 || parts[0].isEmpty()) {
        throw new SettingsException(where + "expected a user, a colon and a hash");
      }
      if (TextFile.damaged(parts[0])) {
        throw new SettingsException(where + "the name is not valid text; save the file as UTF-8");
      }
      if (!BCRYPT.matcher(parts[1]).matches()) {
        throw new SettingsException(
            where + "the hash of " + parts[0] + " is not bcrypt; make it with htpasswd -B");
      }
      if (hashes.put(parts[0], parts[1]) != null) {
        throw new SettingsException(where + parts[0] + " is listed twice");
      }
    }
    if (hashes.isEmpty()) {
      throw new SettingsException("access.htpasswd: " + file + " lists no user");
    }
    return new Htpasswd(Map.copyOf(hashes));
  }

  /** Slow by design, and as slow for an unknown user, so that timing gives no names away. */
  boolean verifies(String user, byte[] password) {
    if (hashes.isEmpty()) {
      return false;
    }
    String hash = hashes.getOrDefault(user, hashes.values().iterator().next());
    return OpenBSDBCrypt.checkPassword(hash, password) && hashes.containsKey(user);
  }
}
