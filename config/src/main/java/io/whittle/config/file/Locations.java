package io.whittle.config.file;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Gives paths their meaning: relative ones start beside the config file, and ~ is the home. */
final class Locations {
  private static final String USER_CACHE = "~/.cache/";

  private final Path folder;
  private final Map<String, String> environment;

  Locations(Path folder, Map<String, String> environment) {
    this.folder = folder;
    this.environment = environment;
  }

  Path resolve(Node.Scalar scalar) {
    String text = scalar.text();
    if (scalar.place().equals(Slot.DEFAULT_PLACE) && text.startsWith(USER_CACHE)) {
      return userCache(text.substring(USER_CACHE.length()));
    }
    if (text.equals("~") || text.startsWith("~/")) {
      return home().resolve("." + text.substring(1)).normalize();
    }
    boolean fromShell = scalar.place().startsWith("WHITTLE_");
    return (fromShell ? Path.of(text).toAbsolutePath() : folder.resolve(text)).normalize();
  }

  /** Service accounts often have no home, and Whittle must run for them with no config. */
  private Path userCache(String name) {
    String xdg = environment.getOrDefault("XDG_CACHE_HOME", "");
    if (xdg.startsWith("/")) {
      return Path.of(xdg, name);
    }
    Path cache = home().resolve(".cache");
    if (Files.isWritable(Files.exists(cache) ? cache : home())) {
      return cache.resolve(name);
    }
    String user = System.getProperty("user.name", "").replaceAll("\\W", "_");
    return Path.of(System.getProperty("java.io.tmpdir"), name + "-" + user);
  }

  private Path home() {
    String home = environment.getOrDefault("HOME", "");
    return Path.of(home.isEmpty() ? System.getProperty("user.home") : home).toAbsolutePath();
  }
}
